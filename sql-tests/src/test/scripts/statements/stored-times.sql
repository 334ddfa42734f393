-- Intervals and infinite dates come back from the files that COPY writes.
CREATE TABLE t AS SELECT * FROM (VALUES
  (1, INTERVAL '-2 days -00:00:00.000001', INTERVAL '36 hours', INTERVAL '14 months', INTERVAL '1 month -2 days 25:00', DATE 'infinity', TIMESTAMP '-infinity'),
  (2, INTERVAL '0 days', INTERVAL '0 hours', INTERVAL '0' MONTH, INTERVAL '0 days', DATE '2024-05-17', TIMESTAMP '2024-05-17 10:00'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL)) v(id, span, hours, months, mixed, d, ts);

COPY t TO 'as_parquet.parquet';
SELECT * FROM as_parquet;
--: INTEGER | INTERVAL DAY TO SECOND | INTERVAL DAY TO SECOND | INTERVAL YEAR TO MONTH | INTERVAL | DATE | TIMESTAMP
--> 1 | -2 days -00:00:00.000001 | 36:00:00 | 1 year 2 mons | 1 mon -2 days +25:00:00 | infinity | -infinity
--> 2 | 00:00:00 | 00:00:00 | 00:00:00 | 00:00:00 | 2024-05-17 | 2024-05-17 10:00:00
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL

SELECT count(*) FROM (FROM t UNION FROM as_parquet);
--> 3

COPY t TO 'as_arrow.arrow';
SELECT * FROM as_arrow;
--: INTEGER | INTERVAL DAY TO SECOND | INTERVAL DAY TO SECOND | INTERVAL YEAR TO MONTH | INTERVAL | DATE | TIMESTAMP
--> 1 | -2 days -00:00:00.000001 | 36:00:00 | 1 year 2 mons | 1 mon -2 days +25:00:00 | infinity | -infinity
--> 2 | 00:00:00 | 00:00:00 | 00:00:00 | 00:00:00 | 2024-05-17 | 2024-05-17 10:00:00
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL

SELECT count(*) FROM (FROM t UNION FROM as_arrow);
--> 3

COPY t TO 'as_csv.csv';
SELECT mixed::interval, d, ts FROM as_csv WHERE id = 1;
--: INTERVAL | DATE | TIMESTAMP
--> 1 mon -2 days +25:00:00 | infinity | -infinity

-- Files of one table may differ in their kinds of interval and of date.
COPY (SELECT span AS i, d FROM t) TO 'part1.parquet';
COPY (SELECT hours AS i, ts AS d FROM t) TO 'part2.parquet';
COPY (SELECT months AS i, d FROM t) TO 'part3.parquet';
SELECT i, min(d), count(*) FROM 'part*.parquet' GROUP BY i;
--> -2 days -00:00:00.000001 | infinity | 1
--> 36:00:00 | -infinity | 1
--> 1 year 2 mons | infinity | 1
--> 00:00:00 | 2024-05-17 00:00:00 | 3
--> NULL | NULL | 3

-- In a CSV file, infinity has the type of the values beside it.
COPY (SELECT ts::timestamptz AS zoned, 'infinity' AS alone FROM t WHERE id < 3) TO 'open.csv';
SELECT zoned, alone FROM 'open.csv';
--: TIMESTAMP WITH TIME ZONE | VARCHAR
--> -infinity | infinity
--> 2024-05-17 10:00:00+00 | infinity

COPY (SELECT d FROM t WHERE id = 1) TO 'ends1.csv';
COPY (SELECT d FROM t WHERE id = 2) TO 'ends2.csv';
SELECT d FROM 'ends*.csv';
--: DATE
--> infinity
--> 2024-05-17

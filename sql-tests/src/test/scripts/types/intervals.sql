-- An interval has months, days and time, which do not carry into each other.
CREATE TABLE shift AS SELECT * FROM (VALUES
  (TIMESTAMP '2024-01-01 06:00', TIMESTAMP '2024-01-01 19:00'), (TIMESTAMP '2024-01-02 06:00', TIMESTAMP '2024-01-02 19:00')) t(starts, ends);
CREATE TABLE span (id INTEGER, i INTERVAL);
INSERT INTO span VALUES (1, '1 month'), (2, '30 days'), (3, '720 hours'), (4, '1 day -1 hour'), (5, '-1 year 2 days 00:00:01.5'), (6, NULL), (7, '0');

SELECT extract(hour FROM INTERVAL '36 hours'), extract(day FROM INTERVAL '36 hours'), INTERVAL '36' HOUR, to_hours(36), INTERVAL '13 hours' * 2;
--> 36 | 0 | 36:00:00 | 36:00:00 | 26:00:00

SELECT extract(hour FROM sum(ends - starts)), sum(ends - starts), avg(ends - starts), max(ends) - min(starts) FROM shift;
--: BIGINT | INTERVAL DAY TO SECOND | INTERVAL DAY TO SECOND | INTERVAL DAY TO SECOND
--> 26 | 26:00:00 | 13:00:00 | 1 day 13:00:00

SELECT sum(ends - starts) OVER (ORDER BY starts) FROM shift;
--> 13:00:00
--> 26:00:00

SELECT i FROM span ORDER BY id;
--> 1 mon
--> 30 days
--> 720:00:00
--> 1 day -01:00:00
--> -1 years +2 days 00:00:01.5
--> NULL
--> 00:00:00

SELECT INTERVAL '1 month' + INTERVAL '2 days', INTERVAL '1 month 1 day' / 2, INTERVAL '1 month' * 1.5, -INTERVAL '1 mon 25 hours', INTERVAL '1.5 weeks', 'P1Y2M3DT4H5M'::interval;
--> 1 mon 2 days | 15 days 12:00:00 | 1 mon 15 days | -1 mons -25:00:00 | 10 days 12:00:00 | 1 year 2 mons 3 days 04:05:00

SELECT age(TIMESTAMP '2024-05-16 10:00', DATE '1990-05-17'), age(DATE '2024-01-31', DATE '2024-03-01'), extract(day FROM a), a > INTERVAL '1 year'
FROM (SELECT age(DATE '2024-05-16', DATE '1990-05-17') AS a);
--> 33 years 11 mons 30 days 10:00:00 | -1 mons -1 days | 30 | true

SELECT justify_hours(INTERVAL '36 hours'), justify_days(INTERVAL '35 days'), justify_interval(INTERVAL '1 mon -1 hour');
--> 1 day 12:00:00 | 1 mon 5 days | 29 days 23:00:00

SELECT DATE '2024-01-31' + i, TIME '00:30' + i FROM span WHERE id < 5 ORDER BY id;
--> 2024-02-29 00:00:00 | 00:30:00
--> 2024-03-01 00:00:00 | 00:30:00
--> 2024-03-01 00:00:00 | 00:30:00
--> 2024-01-31 23:00:00 | 23:30:00

SELECT sum(i), avg(i), min(i), percentile_cont(0.3) WITHIN GROUP (ORDER BY i) FROM span;
--> -11 mons +33 days 719:00:01.5 | -1 mons -20 days +131:50:00.25 | -1 years +2 days 00:00:01.5 | 11:30:00

-- They are equal, and ordered, by their length at 30 days a month.
SELECT count(DISTINCT i), count(*) FILTER (WHERE i = INTERVAL '30 days'), count(*) FILTER (WHERE i IN ('1 mon', '23:00')) FROM span;
--> 4 | 3 | 4

SELECT count(*) FROM span GROUP BY i ORDER BY i;
--> 1
--> 1
--> 1
--> 3
--> 1

-- A join passes on each side's own fields.
SELECT a.i, b.i FROM span a JOIN span b ON a.i = b.i WHERE a.id = 1 ORDER BY b.id;
--> 1 mon | 1 mon
--> 1 mon | 30 days
--> 1 mon | 720:00:00

SELECT id, extract(day FROM i) FROM span WHERE i = '1 mon'::text::interval AND extract(month FROM i) = 0;
--> 2 | 30
--> 3 | 0

SELECT id, rank() OVER (ORDER BY i), count(*) OVER (ORDER BY i RANGE BETWEEN '1 day' PRECEDING AND CURRENT ROW) FROM span WHERE id IN (1, 3, 4, 7);
--> 1 | 3 | 2
--> 3 | 3 | 2
--> 4 | 2 | 2
--> 7 | 1 | 1

SELECT count(*) OVER (ORDER BY d RANGE INTERVAL '1 month 1 day' PRECEDING)
FROM (VALUES (DATE '2024-01-14'), (DATE '2024-02-15'), (DATE '2024-02-16')) t(d) ORDER BY d;
--> 1
--> 2
--> 2

SELECT x FROM (VALUES (INTERVAL '1 day'), (INTERVAL '25 hours'), (INTERVAL '1 year')) t(x) UNION ALL SELECT coalesce(NULL::timestamp - NULL::timestamp, '36 hours');
--> 1 day
--> 25:00:00
--> 1 year
--> 36:00:00

SELECT * FROM generate_series(DATE '2024-01-01', DATE '2024-03-31', INTERVAL '1 month 1 day');
--> 2024-01-01 00:00:00
--> 2024-02-02 00:00:00
--> 2024-03-03 00:00:00

SELECT time_bucket(i, DATE '2024-05-17'), date_bin(INTERVAL '36 hours', TIMESTAMP '2000-01-03', TIMESTAMP '2000-01-01') FROM span WHERE id = 1;
--> 2024-05-01 | 2000-01-02 12:00:00

SELECT i::interval day to second FROM span;
--! 22018 INTERVAL DAY TO SECOND cannot hold the months in

SELECT INTERVAL '2000000000 days 25 hours' * 2;
--! 22003 out of range

-- A sub-query is answered for each outer value as it is spelt, and so are groups below a join.
SELECT id, (SELECT max(extract(day FROM a.i) + b.id) FROM span b WHERE b.i = a.i) FROM span a WHERE id < 4;
--> 1 | 3
--> 2 | 33
--> 3 | 3

SELECT (SELECT max(x::text || id) FROM span) FROM (VALUES ('0'::double), ('-0'::double)) t(x);
--> 07
--> -07

SELECT extract(day FROM a.i) + b.id, count(*) FROM (SELECT i, n % 2 AS k FROM span, range(20000) r(n) WHERE id < 4) a
JOIN (SELECT n % 2 AS k, 0 AS id FROM range(200) r(n)) b USING (k) GROUP BY 1;
--> 0 | 4000000
--> 30 | 2000000

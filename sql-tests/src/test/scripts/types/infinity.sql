-- Infinite dates and timestamps.
CREATE TABLE t (id INTEGER, d DATE, ts TIMESTAMP);
INSERT INTO t VALUES (1, '-infinity', '-infinity'), (2, '2024-05-17', '2024-05-17 10:00'), (3, 'Infinity', 'infinity'), (4, NULL, NULL);

SELECT d, ts::timestamptz, d::timestamp, ts::date, isfinite(d), isinf(ts) FROM t ORDER BY 1;
--> -infinity | -infinity | -infinity | -infinity | false | true
--> 2024-05-17 | 2024-05-17 10:00:00+00 | 2024-05-17 00:00:00 | 2024-05-17 | true | false
--> infinity | infinity | infinity | infinity | false | true
--> NULL | NULL | NULL | NULL | NULL | NULL

SELECT d - 1, ts + INTERVAL '1 hour', d - INTERVAL '1 month', date_trunc('year', d), ts AT TIME ZONE 'Asia/Tokyo' FROM t ORDER BY id;
--> -infinity | -infinity | -infinity | -infinity | -infinity
--> 2024-05-16 | 2024-05-17 11:00:00 | 2024-04-17 00:00:00 | 2024-01-01 00:00:00 | 2024-05-17 01:00:00+00
--> infinity | infinity | infinity | infinity | infinity
--> NULL | NULL | NULL | NULL | NULL

SELECT year(d), extract(epoch FROM ts), to_char(d, 'YYYY'), date_diff('day', DATE '2024-05-16', d) FROM t WHERE id < 4 ORDER BY id;
--> NULL | NULL | NULL | NULL
--> 2024 | 1715940000.000000 | 2024 | 1
--> NULL | NULL | NULL | NULL

SELECT count(*) FILTER (WHERE d > now()), count(*) FILTER (WHERE d = ts), count(*) FILTER (WHERE d < TIMESTAMP 'infinity'),
  count(*) FILTER (WHERE d + 1 = 'infinity'), max(d), min(ts), median(d) FILTER (WHERE id > 1) FROM t;
--> 1 | 2 | 2 | 1 | infinity | -infinity | infinity

SELECT count(*) OVER (ORDER BY d RANGE BETWEEN INTERVAL '1 month' PRECEDING AND INTERVAL '1 day' FOLLOWING) FROM t;
--> 1
--> 1
--> 1
--> 1

SELECT sum(d - DATE '2024-05-01') FROM t WHERE isfinite(d);
--> 16

SELECT d - DATE '2024-05-01' FROM t;
--! 22003 Cannot subtract infinite

SELECT age(ts, TIMESTAMP '2024-05-01') FROM t;
--! 22003 Cannot subtract infinite

SELECT TIMESTAMP '-infinity' AT TIME ZONE 'America/New_York', TIMESTAMPTZ 'infinity' AT TIME ZONE 'Asia/Kolkata';
--> -infinity | infinity

SELECT t::time FROM (VALUES (TIMESTAMP '2024-01-01 10:00'), (TIMESTAMP 'infinity')) v(t) ORDER BY t;
--> 10:00:00
--> NULL

-- Counting days never arrives at infinity.
SELECT DATE '1969-12-31' - 2147483647;
--! 22003 out of range for DATE

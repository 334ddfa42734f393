CREATE TABLE t (id INTEGER, k INTEGER, v INTEGER, d DATE);
INSERT INTO t VALUES (1, 1, 1, DATE '2024-01-31'), (2, 2, NULL, DATE '2024-02-29'),
  (3, 2, 4, DATE '2024-03-01'), (4, 5, NULL, DATE '2024-03-31'), (5, NULL, 16, NULL);

-- By default a frame ends with the row's last peer. With an offset, a NULL sees only the NULLs.
SELECT id, sum(id) OVER (ORDER BY k), sum(id) OVER (ORDER BY k RANGE BETWEEN 1 PRECEDING AND 3 FOLLOWING),
  count(*) OVER (ORDER BY k DESC RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING)
FROM t ORDER BY id;
--> 1 | 1 | 6 | 2
--> 2 | 6 | 10 | 1
--> 3 | 6 | 10 | 1
--> 4 | 10 | 4 | 0
--> 5 | 15 | 5 | 1

-- A month before March 31 is February 29.
SELECT id, sum(id) OVER (ORDER BY d RANGE INTERVAL '1' MONTH PRECEDING),
  sum(id) OVER (ORDER BY d RANGE BETWEEN CURRENT ROW AND INTERVAL '36' HOUR FOLLOWING)
FROM t ORDER BY id;
--> 1 | 1 | 1
--> 2 | 3 | 5
--> 3 | 5 | 3
--> 4 | 9 | 4
--> 5 | 5 | 5

SELECT id,
  sum(id) OVER (ORDER BY k ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE GROUP),
  sum(id) OVER (ORDER BY k RANGE UNBOUNDED PRECEDING EXCLUDE TIES)
FROM t ORDER BY id;
--> 1 | 14 | 1
--> 2 | 10 | 3
--> 3 | 10 | 4
--> 4 | 11 | 10
--> 5 | 10 | 15

SELECT id, last_value(v IGNORE NULLS) OVER w, lead(v IGNORE NULLS) OVER w, lag(d, 4, '1999-12-31') OVER w,
  nth_value(v, 3) OVER w, ntile(3) OVER w, median(v) OVER w, count(DISTINCT k) OVER w
FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
--> 1 | 1 | 4 | 1999-12-31 | NULL | 1 | 1 | 1
--> 2 | 1 | 4 | 1999-12-31 | NULL | 1 | 1 | 2
--> 3 | 4 | 16 | 1999-12-31 | 4 | 2 | 2.5 | 2
--> 4 | 4 | 16 | 1999-12-31 | 4 | 2 | 2.5 | 3
--> 5 | 16 | NULL | 2024-01-31 | 4 | 3 | 4 | 3

-- Offsets that reach past the ends of the type.
SELECT n, count(*) OVER (ORDER BY n RANGE BETWEEN 9223372036854775807 PRECEDING AND CURRENT ROW),
  count(*) OVER (ORDER BY n ROWS BETWEEN CURRENT ROW AND 9223372036854775807 FOLLOWING)
FROM (VALUES (-9223372036854775807), (0), (9223372036854775807)) limits(n) ORDER BY n;
--> -9223372036854775807 | 1 | 3
--> 0 | 2 | 2
--> 9223372036854775807 | 2 | 1

SELECT ntile(0) OVER (ORDER BY id) FROM t;
--! 22023 must be greater than zero

SELECT sum(DISTINCT v) OVER () FROM t;
--! 0A000 DISTINCT

SELECT id, sum(id) OVER (ORDER BY k GROUPS 1 PRECEDING),
  sum(id) OVER (w GROUPS BETWEEN 1 FOLLOWING AND 2 FOLLOWING),
  percentile_cont(0.25) WITHIN GROUP (ORDER BY id) OVER (),
  quantile_disc(id, 0.5) FILTER (WHERE id > 1) OVER (ORDER BY id ROWS 1 PRECEDING)
FROM t WINDOW w AS (ORDER BY k DESC, id > 9) ORDER BY id;
--> 1 | 1 | NULL | 2 | NULL
--> 2 | 6 | 1 | 2 | 2
--> 3 | 6 | 1 | 2 | 2
--> 4 | 9 | 6 | 2 | 3
--> 5 | 9 | 9 | 2 | 4

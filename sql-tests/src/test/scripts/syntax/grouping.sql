-- The ways to write groups, aggregates and windows.
CREATE TABLE t AS FROM (VALUES
  (1, 'a', 10, DATE '2024-01-31', 1.50), (2, 'b', NULL, DATE '2024-02-29', 2.25),
  (3, 'a', 30, NULL, NULL), (4, NULL, 30, DATE '2023-05-01', -1.00)) t(id, s, n, d, p);

SELECT s, count(*), grouping(s) FROM t WHERE id < 3 GROUP BY GROUPING SETS ((s), (s), (), ());
--> NULL | 2 | 1
--> a | 1 | 0
--> b | 1 | 0
--> NULL | 2 | 1
--> a | 1 | 0
--> b | 1 | 0

SELECT (id + n) * 2, count(*) FROM t WHERE n = 30 GROUP BY id + n;
--> 66 | 1
--> 68 | 1

SELECT (SELECT count(*) FROM t u WHERE u.n > t.n) AS above, count(*) FROM t GROUP BY above;
--> 2 | 1
--> 0 | 3

SELECT string_agg(id::text, ',' ORDER BY id DESC), listagg(s, ';') WITHIN GROUP (ORDER BY id),
  count(*) FILTER (WHERE n > 10), bit_or(id), approx_count_distinct(n) FROM t;
--> 4,3,2,1 | a;b;a | 2 | 7 | 2

SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY id), percentile_disc(0.5) WITHIN GROUP (ORDER BY id DESC),
  quantile_cont(id, 0.25), mode() WITHIN GROUP (ORDER BY n) FROM t;
--> 2.5 | 3 | 1.75 | 30

SELECT id, sum(n) FILTER (WHERE id > 1) OVER w, last_value(n) IGNORE NULLS OVER w, lead(p, 1, 0.125) OVER w,
  count(*) OVER (w ROWS 1 PRECEDING), count(*) OVER (ORDER BY d RANGE '30 days' PRECEDING)
FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
--> 1 | NULL | 10 | 2.250 | 1 | 1
--> 2 | NULL | 10 | NULL | 2 | 2
--> 3 | 30 | 30 | -1.000 | 2 | 1
--> 4 | 60 | 30 | 0.125 | 2 | 1

SELECT s, sum(sum(n)) OVER (ORDER BY s) FROM t GROUP BY s;
--> a | 40
--> b | 40
--> NULL | 70

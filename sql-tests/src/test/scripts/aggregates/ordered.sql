CREATE TABLE t (id INTEGER, v INTEGER, s VARCHAR, sep VARCHAR);
INSERT INTO t VALUES (1, 10, 'a', '+'), (2, 20, 'b', '-'), (3, 20, NULL, '*'), (4, 50, 'd', NULL),
  (5, NULL, 'e', '/');

SELECT median(v), percentile_cont(0.25) WITHIN GROUP (ORDER BY v),
  percentile_cont(0.25) WITHIN GROUP (ORDER BY v DESC), mode() WITHIN GROUP (ORDER BY v)
FROM t;
--> 20 | 17.5 | 27.5 | 20

SELECT percentile_disc(0) WITHIN GROUP (ORDER BY v), percentile_disc(0.25) WITHIN GROUP (ORDER BY v),
  percentile_disc(0.26) WITHIN GROUP (ORDER BY v), percentile_disc(1) WITHIN GROUP (ORDER BY s),
  percentile_disc(NULL) WITHIN GROUP (ORDER BY v)
FROM t;
--> 10 | 10 | 20 | e | NULL

-- In doubles, 0.07 times 100 is a little over 7, which would pick the eighth value.
SELECT percentile_disc(0.07) WITHIN GROUP (ORDER BY n) FROM generate_series(1, 100) g(n);
--> 7

SELECT percentile_cont(1.5) WITHIN GROUP (ORDER BY v) FROM t;
--! 22023 must be from 0 to 1

SELECT median(d) FROM (VALUES (DATE '2024-01-01'), (DATE '2024-01-02')) days(d);
--> 2024-01-01 12:00:00

-- Each value but the first brings its own separator.
SELECT string_agg(s, sep ORDER BY id), string_agg(s, ', ' ORDER BY v DESC, id),
  string_agg(s, '' ORDER BY id) FILTER (WHERE id > 2)
FROM t;
--> a-bd/e | e, d, b, a | de

SELECT count(*), median(v), string_agg(s, ','), sum(v) FROM t WHERE id < 0;
--> 0 | NULL | NULL | NULL

SELECT id % 2, count(DISTINCT v), median(v), median(DISTINCT id) FROM t GROUP BY ROLLUP (id % 2);
--> 0 | 2 | 35 | 3
--> 1 | 2 | 15 | 3
--> NULL | 3 | 20 | 3

-- first and last take a NULL as it comes; any_value passes over it.
SELECT first(v ORDER BY id DESC), any_value(v ORDER BY id DESC), last(s ORDER BY v NULLS FIRST, id),
  last(id ORDER BY v), first(s ORDER BY id) FILTER (WHERE v > 10)
FROM t;
--= first | any_value | last | last | first
--> NULL | 50 | d | 5 | b

SELECT first(v) FROM t;
--! 42000 Rows have no order of their own

SELECT count(DISTINCT (v, id > 9)), count(DISTINCT (s, nullif(v, 10) - 20)), count((v, s)) FROM t;
--> 4 | 5 | 5

SELECT count(DISTINCT (n, 1)) FROM (VALUES (0), (NULL), (NULL)) zeros(n);
--> 2

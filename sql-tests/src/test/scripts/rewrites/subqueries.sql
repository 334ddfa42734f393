CREATE TABLE t (id INTEGER, k INTEGER, x INTEGER);
INSERT INTO t VALUES (1, 1, 2), (2, 2, 0), (3, NULL, 5), (4, 4, NULL);
CREATE TABLE s (k INTEGER, v INTEGER);
INSERT INTO s VALUES (1, 2), (2, 5), (2, NULL), (3, 0), (3, 1), (NULL, 7);

-- COUNT is 0, not NULL, for a row without partners.
SELECT id, (SELECT count(*) FROM s WHERE s.k = t.k), (SELECT count(*) + 1 FROM s WHERE s.k < t.k) FROM t;
--> 1 | 1 | 1
--> 2 | 2 | 2
--> 3 | 0 | 1
--> 4 | 0 | 6

SELECT id, x NOT IN (SELECT v FROM s WHERE s.k = t.k), x > ALL (SELECT v FROM s WHERE s.k <= t.k) FROM t;
--> 1 | false | false
--> 2 | NULL | false
--> 3 | true | true
--> 4 | true | NULL

-- Keys 2 and 3 have two rows each, which matters only to an outer row that asks for them.
SELECT id, (SELECT v FROM s WHERE s.k = t.k) FROM t WHERE id <> 2;
--> 1 | 2
--> 3 | NULL
--> 4 | NULL

SELECT id, CASE WHEN k = 1 THEN (SELECT v FROM s WHERE s.k = t.k) END FROM t WHERE id < 3;
--> 1 | 2
--> 2 | NULL

SELECT id, (SELECT v FROM s WHERE s.k = t.k) FROM t;
--! 21000 row

SELECT id FROM t WHERE id > 9 AND x = (SELECT v FROM s);

-- No outer row asks for key 3, whose v is 0.
SELECT id, (SELECT sum(10 / v) FROM s WHERE s.k = t.k) FROM t WHERE id < 3;
--> 1 | 5
--> 2 | 2

SELECT id FROM t WHERE EXISTS (SELECT 1 FROM s WHERE s.k = t.k AND 10 / v > 2);
--> 1

SELECT id, CASE WHEN x <> 0 THEN (SELECT max(v) FROM s WHERE s.k = 10 / t.x) END FROM t;
--> 1 | NULL
--> 2 | NULL
--> 3 | 5
--> 4 | NULL

SELECT t.id FROM t JOIN s ON t.k = s.k WHERE 10 / s.v > 2;
--> 1

SELECT t.id, top.v FROM t LEFT JOIN LATERAL (
  SELECT v FROM s WHERE s.k > t.k ORDER BY v NULLS LAST LIMIT 1 OFFSET 1) top ON true;
--> 1 | 1
--> 2 | 1
--> 3 | NULL
--> 4 | NULL

SELECT t.id, s.v FROM t FULL JOIN s ON t.k = s.k AND s.v >= (SELECT max(v) FROM s u WHERE u.k = t.id)
WHERE t.id < 3 OR s.k = 2;
--> 1 | 2
--> 2 | 5
--> NULL | NULL

SELECT id, (WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < t.x) SELECT sum(n) FROM r) FROM t;
--> 1 | 3
--> 2 | 1
--> 3 | 15
--> 4 | 1

-- Both uses of a CTE see the same random numbers.
WITH r AS (SELECT id, random() AS x FROM t) SELECT count(*) FROM r a JOIN r b ON a.id = b.id AND a.x = b.x;
--> 4

-- An aggregate of no rows is still a row, also inside a correlated UNION or ROLLUP. The fuzzer
-- leaves these two out, because DuckDB gets them wrong.
SELECT i, m FROM range(2) r(i), LATERAL (SELECT 9 UNION ALL SELECT max(j) FROM range(2) s(j) WHERE j > i) u(m);
--> 0 | 9
--> 0 | 1
--> 1 | 9
--> 1 | NULL

SELECT i, j, g FROM range(2) r(i), LATERAL (SELECT j, grouping(j) FROM range(2) s(j) WHERE j > i GROUP BY ROLLUP (j)) u(j, g);
--> 0 | 1 | 0
--> 0 | NULL | 1
--> 1 | NULL | 1

-- The clauses that PostgreSQL and DuckDB add to the standard.
CREATE TABLE t AS FROM (VALUES
  (1, 'a', 10, DATE '2024-01-31', 1.50), (2, 'b', NULL, DATE '2024-02-29', 2.25),
  (3, 'a', 30, NULL, NULL), (4, NULL, 30, DATE '2023-05-01', -1.00)) t(id, s, n, d, p);

SELECT DISTINCT ON (s) s, id FROM t ORDER BY s, id DESC;
--> a | 3
--> b | 2
--> NULL | 4

SELECT id FROM t QUALIFY row_number() OVER (PARTITION BY s ORDER BY id DESC) = 1 ORDER BY 1;
--> 2
--> 3
--> 4

SELECT s, count(*) AS c, rank() OVER (ORDER BY count(*) DESC) AS r FROM t GROUP BY 1 QUALIFY r = 1;
--> a | 2 | 1

SELECT s, n IS NULL, count(*) FROM t GROUP BY ALL ORDER BY ALL;
--> a | false | 2
--> b | true | 1
--> NULL | false | 1

SELECT * EXCLUDE (d, p), id + 1 AS next, FROM t WHERE id = 1;
--= id | s | n | next
--> 1 | a | 10 | 2

SELECT * REPLACE (n + 1 AS n) FROM t WHERE id = 1;
--> 1 | a | 11 | 2024-01-31 | 1.50

FROM t SELECT id ORDER BY id LIMIT 1 + 1 OFFSET 1;
--> 2
--> 3

SELECT id FROM t ORDER BY n DESC NULLS LAST, id OFFSET 1 ROW FETCH FIRST ROW ONLY;
--> 4

SELECT 1 WHERE false;

WITH a AS MATERIALIZED (SELECT 1 AS x), b(y) AS (SELECT x + 1 FROM a)
SELECT * FROM a, b UNION ALL (SELECT id, n FROM t ORDER BY id DESC LIMIT 1) ORDER BY 1 DESC;
--> 4 | 30
--> 1 | 2

-- INTERSECT binds more tightly than UNION.
SELECT 1 UNION SELECT 2 INTERSECT SELECT 3;
--> 1

SELECT id FROM main.t ORDER BY (SELECT count(*) FROM t u WHERE u.id > t.id) LIMIT 1;
--> 4

SELECT 1 AS n UNION ALL SELECT 2 INTERSECT SELECT 2 INTERSECT SELECT 3 UNION ALL SELECT 4 EXCEPT SELECT 1 INTERSECT SELECT 1;
--> 4

-- A limit of NULL is none, with or without an order.
SELECT 1 LIMIT NULL;
--> 1

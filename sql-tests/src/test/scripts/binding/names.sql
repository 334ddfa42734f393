-- How names are resolved: the places where PostgreSQL's rules are easy to get wrong.
CREATE TABLE a AS FROM (VALUES (1, 'a1'), (2, 'a2')) t(k, v);
CREATE TABLE b AS FROM (VALUES (2, 'b2'), (3, 'b3')) t(k, v);
CREATE TABLE c AS FROM (VALUES (3, 'c3'), (4, 'c4')) t(k, v);

-- In a chain of joins, USING means the merged column: 3 is only in b, and still finds c.
SELECT * FROM a FULL JOIN b USING (k) FULL JOIN c USING (k);
--= k | v | v | v
--> 1 | a1 | NULL | NULL
--> 2 | a2 | b2 | NULL
--> 3 | NULL | b3 | c3
--> 4 | NULL | NULL | c4

SELECT k, a.k, b.k FROM a RIGHT JOIN b USING (k) WHERE k > 0;
--> 2 | 2 | 2
--> 3 | NULL | 3

SELECT b.* FROM a JOIN b USING (k);
--> 2 | b2

SELECT * FROM a NATURAL LEFT JOIN (SELECT k, 7 AS w FROM b);
--= k | v | w
--> 1 | a1 | NULL
--> 2 | a2 | 7

-- A comma binds less tightly than JOIN, so the unmatched row of c is paired with each row of a.
SELECT a.k, b.k, c.k FROM a, b RIGHT JOIN c ON b.k = c.k;
--> 1 | 3 | 3
--> 2 | 3 | 3
--> 1 | NULL | 4
--> 2 | NULL | 4

SELECT a.k, b.k, c.k FROM a LEFT JOIN b JOIN c ON b.k = c.k ON a.k + 1 = b.k;
--> 1 | NULL | NULL
--> 2 | 3 | 3

-- Columns may share a name, in a sub-query and in the result.
SELECT * FROM (SELECT a.v, b.v FROM a JOIN b ON a.k = b.k) t;
--= v | v
--> a2 | b2

SELECT v FROM (SELECT a.v, b.v FROM a, b) t;
--! 42000 The column name v is ambiguous

SELECT v FROM a, b;
--! 42000 write a.v or b.v

-- A sub-query sees the keys of a grouped query, which are not where they were in its input.
SELECT v, (SELECT count(*) FROM b WHERE b.v > a.v) FROM a GROUP BY v;
--> a1 | 2
--> a2 | 2

SELECT k FROM a GROUP BY v, k
HAVING EXISTS (SELECT 1 FROM b WHERE b.k = a.k) AND NOT EXISTS (SELECT 1 FROM c WHERE c.v = a.v);
--> 2

SELECT (SELECT count(*) FROM b WHERE b.k = a.k) FROM a GROUP BY v;
--! 42000 The column a.k must be in GROUP BY

SELECT a.k, b.k FROM a LEFT JOIN b ON EXISTS (SELECT 1 FROM c WHERE c.k = b.k AND c.k = a.k + 1);
--> 1 | NULL
--> 2 | 3

SELECT a.k, t.n FROM a, b JOIN LATERAL (SELECT a.k * 10 + b.k AS n) t ON t.n > 12;
--> 1 | 13
--> 2 | 22
--> 2 | 23

SELECT a.k, t.v FROM a LEFT JOIN LATERAL (SELECT * FROM b WHERE b.k > a.k) t ON t.k = a.k * 2;
--> 1 | b2
--> 2 | NULL

-- An inner table hides an outer one of the same name.
SELECT (SELECT a.v FROM (SELECT 1 AS k) a) FROM a;
--! 42703 Unknown column a.v

-- Alone, a name in ORDER BY is an output column; within an expression, an input column.
SELECT -k AS k FROM a ORDER BY k;
--> -2
--> -1

SELECT -k AS k FROM a ORDER BY k + 0;
--> -1
--> -2

-- In GROUP BY, the input column comes first.
SELECT k / 10 AS k, count(*) FROM a GROUP BY k;
--> 0 | 1
--> 0 | 1

-- Where no column has the name, an alias serves, as in DuckDB.
SELECT k + 1 AS next, next * 2 AS twice FROM a WHERE next > 2;
--> 3 | 6

SELECT v, sum(k) AS k FROM a GROUP BY v HAVING k > 1;
--> a2 | 2

SELECT random() AS r FROM a WHERE r < 2;
--! 42000 The alias r would be computed anew

-- Nothing is simplified by rules that do not hold for NaN or for errors.
SELECT x = x, x > 1e308, x <> x FROM (SELECT 'NaN'::double AS x);
--> true | true | false

SELECT CAST(2.5 AS INTEGER), CAST('1.005' AS DECIMAL(4, 2)), CASE WHEN k > 5 THEN 1 / 0 END FROM a LIMIT 1;
--> 3 | 1.01 | NULL

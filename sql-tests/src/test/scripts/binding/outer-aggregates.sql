CREATE TABLE a (k INT, x INT);
INSERT INTO a VALUES (1, 1), (1, 2), (2, 10);

-- An aggregate of the outer query's columns alone belongs to that query.
SELECT k FROM a GROUP BY k HAVING EXISTS (SELECT 1 FROM range(5) r(i) WHERE i > sum(a.x));
--> 1

SELECT (SELECT max(a.x)) FROM a;
--> 10

SELECT k, (SELECT count(*) + min(a.x) FROM a b WHERE b.x < max(a.x)) FROM a GROUP BY k;
--> 1 | 2
--> 2 | 12

-- Here the inner table has the name.
SELECT k, (SELECT max(a.x) FROM a) FROM a;
--> 1 | 10
--> 1 | 10
--> 2 | 10

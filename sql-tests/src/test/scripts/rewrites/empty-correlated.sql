-- A correlated aggregate keeps its rows without keys when it finds no input. PostgreSQL agrees.
CREATE TABLE o (k INTEGER);
INSERT INTO o VALUES (1), (2);
CREATE TABLE i (k INTEGER, x INTEGER);
INSERT INTO i VALUES (1, 10);

SELECT o.k, n FROM o JOIN LATERAL (SELECT count(*) AS n FROM i WHERE i.k = o.k GROUP BY GROUPING SETS ((x), (), ())) g ON true ORDER BY 1, 2;
--> 1 | 1
--> 1 | 1
--> 1 | 1
--> 2 | 0
--> 2 | 0

SELECT o.k, s FROM o JOIN LATERAL (SELECT sum(x) AS s FROM i WHERE i.k = o.k ORDER BY 1) g ON true ORDER BY 1;
--> 1 | 10
--> 2 | NULL

SELECT k, k <= ANY (SELECT sum(x) FROM i WHERE o.k < 2 ORDER BY 1) FROM o ORDER BY 1;
--> 1 | true
--> 2 | NULL

SELECT k, (SELECT (SELECT max(x) FROM i) FROM i WHERE i.k = o.k GROUP BY ROLLUP (x) ORDER BY 1 LIMIT 1) FROM o ORDER BY 1;
--> 1 | 10
--> 2 | 10

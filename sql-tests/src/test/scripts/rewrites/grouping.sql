CREATE TABLE t (k INTEGER, x INTEGER, y INTEGER);
INSERT INTO t VALUES (1, 2, 1), (1, 2, 2), (1, 0, 2), (NULL, 5, NULL);

SELECT k, grouping(k), count(*), count(DISTINCT x), sum(x) FROM t WHERE x > 9 GROUP BY ROLLUP (k);
--> NULL | 1 | 0 | 0 | NULL

SELECT k, grouping(k), count(*) FROM t GROUP BY GROUPING SETS ((k), (), ());
--> 1 | 0 | 3
--> NULL | 0 | 1
--> NULL | 1 | 4
--> NULL | 1 | 4

SELECT k, count(DISTINCT x), sum(DISTINCT y) FILTER (WHERE x > 0), sum(y), count(*) FILTER (WHERE y = 2) FROM t GROUP BY k;
--> 1 | 2 | 3 | 5 | 2
--> NULL | 1 | NULL | NULL | 0

SELECT count(DISTINCT x), count(DISTINCT y), count(*), sum(k) FROM t WHERE x > 9;
--> 0 | 0 | 0 | NULL

SELECT sum(10 / x) FILTER (WHERE x <> 0) FROM t;
--> 12

SELECT k FROM t EXCEPT ALL SELECT y FROM t;
--> 1
--> 1

SELECT k FROM t INTERSECT ALL SELECT y FROM t;
--> 1
--> NULL

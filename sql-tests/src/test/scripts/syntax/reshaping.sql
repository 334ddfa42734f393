CREATE TABLE sales (shop TEXT, year INT, amount INT);
INSERT INTO sales VALUES ('a', 2023, 1), ('a', 2023, 2), ('a', 2024, 4), ('b', 2024, 8), ('b', 2022, 16);

FROM sales PIVOT (sum(amount) FOR year IN (2023, 2024 AS latest));
--= shop | 2023 | latest
--> a | 3 | 4
--> b | NULL | 8

SELECT p.* FROM sales s PIVOT (max(amount) AS most, count(*) AS n FOR shop IN ('b')) p WHERE year > 2022;
--= year | b_most | b_n
--> 2023 | NULL | 0
--> 2024 | 8 | 1

FROM (VALUES (1, 10, NULL), (2, 30, 40)) t(id, q1, q2) UNPIVOT (amount FOR quarter IN (q1, q2 AS second));
--= id | quarter | amount
--> 1 | q1 | 10
--> 2 | q1 | 30
--> 2 | second | 40

SELECT count(*) FROM (VALUES (1, 10, NULL)) t(id, q1, q2) UNPIVOT INCLUDE NULLS (v FOR k IN (q1, q2));
--> 2

SELECT count(sales.shop) FROM sales TABLESAMPLE BERNOULLI (100);
--> 5

SELECT count(r.i) BETWEEN 8000 AND 12000 FROM range(100000) r(i) TABLESAMPLE SYSTEM (10 PERCENT);
--> true

SELECT year FROM sales ORDER BY year DESC FETCH FIRST ROW WITH TIES;
--> 2024
--> 2024

SELECT shop FROM sales WHERE amount > 2 ORDER BY shop OFFSET 1 FETCH NEXT 1 ROW WITH TIES;
--> b
--> b

SELECT year FROM sales ORDER BY year DESC OFFSET 1 FETCH FIRST 0 ROWS WITH TIES;

SELECT year FROM sales FETCH FIRST 2 ROWS WITH TIES;
--! 42000 WITH TIES needs an ORDER BY

-- A lateral list may mix constants, columns and sums, and may read a query further out.
SELECT o, (SELECT sum(x) FROM (VALUES (1), (2)) t(a) LEFT JOIN LATERAL (VALUES (a), (100), (NULL), (a + o), (o)) v(x) ON TRUE)
FROM (VALUES (10), (20)) u(o) ORDER BY o;
--> 10 | 246
--> 20 | 286

SELECT count(*) FROM (VALUES (1), (2)) t(a), LATERAL (VALUES (a), (a + 1), (7)) v(x);
--> 6

SELECT x FROM (VALUES ('1', 'no number')) t(a, b), LATERAL (VALUES ('a', a::INTEGER), ('b', b::INTEGER)) v(k, x) WHERE k = 'a';
--> 1

-- A result column is named as in PostgreSQL, but a table's column keeps its own spelling.
CREATE TABLE sales ("Year" INTEGER, amount DOUBLE);
SELECT year, amount AS "Total Amount", amount + 1, abs(amount), amount::int, 1::text FROM sales;
--= Year | Total Amount | ?column? | abs | amount | text

SELECT count(*), sum(amount), sum(year), CASE WHEN true THEN 1 END, (SELECT max(year) FROM sales) FROM sales;
--= count | sum | sum | case | max
--> 0 | NULL | NULL | 1 | NULL

SELECT count FROM (SELECT count(*) FROM sales);
--> 0

VALUES (1, 'a');
--= column1 | column2
--> 1 | a

-- Everyday words need no quotes.
CREATE TABLE words (year INT, value INT, count INT, date INT, time INT, timestamp INT, user INT,
  start INT, end INT, desc INT, position INT, interval INT, range INT, rows INT, key INT, filter INT);
INSERT INTO words VALUES (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
SELECT year, value, count, date, time, timestamp, user, start, end, desc, position, interval,
  sum(filter) OVER (PARTITION BY range ORDER BY rows), CASE WHEN key > 0 THEN end END
FROM words ORDER BY desc DESC;
--> 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 16 | 9

-- After AS and after a dot, so do reserved ones.
SELECT x.from, x.order FROM (SELECT 1 AS from, 2 AS order) x;
--= from | order
--> 1 | 2

SELECT größe, 이름 FROM (SELECT 1 AS GRÖßE, 2 AS 이름);
--> 1 | 2

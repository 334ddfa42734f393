-- Join order, build sides, keys and runtime filters, with the rows that they must give.
CREATE TABLE sales AS
SELECT n AS id, n % 1000 AS item, n % 50 AS shop, n % 7 AS units FROM generate_series(1, 20000) AS t (n);
CREATE TABLE items AS SELECT n AS item, n % 100 AS maker FROM generate_series(0, 999) AS t (n);
CREATE TABLE makers AS SELECT n AS maker, 'maker ' || n AS name FROM generate_series(0, 99) AS t (n);
CREATE TABLE shops AS SELECT CAST(n AS INTEGER) AS shop, n % 5 AS town FROM generate_series(0, 49) AS t (n);

-- A bushy tree: the makers filter the items before those are built, and the builds filter the scan.
EXPLAIN SELECT id FROM makers m, shops h, sales s, items i
WHERE s.item = i.item AND i.maker = m.maker AND m.name = 'maker 3' AND s.shop = h.shop AND h.town = 3;
--+ Scan sales (id, sales.item, sales.shop) where sales.item IN keys(items.item) AND sales.shop IN keys(shops.shop)
--+ Build items.item
--+ HashJoin inner on items.maker = makers.maker
--- LoopJoin

SELECT count(*), min(id) FROM makers m, shops h, sales s, items i
WHERE s.item = i.item AND i.maker = m.maker AND m.name = 'maker 3' AND s.shop = h.shop AND h.town = 3;
--> 200 | 3

-- The smaller side is built, even when it is the one whose rows are kept.
EXPLAIN SELECT h.shop, id FROM shops h LEFT JOIN sales s ON s.id = h.shop;
--+ HashJoin build-outer on id = shops.shop

SELECT count(*), count(id) FROM shops h LEFT JOIN sales s ON s.id = h.shop;
--> 50 | 49

-- A key can be an expression, and its sides can have different types.
EXPLAIN SELECT id FROM sales s JOIN shops h ON s.units * 1.5 = h.shop;
--+ HashJoin inner

SELECT count(*) FROM sales s JOIN shops h ON s.units * 1.5 = h.shop;
--> 11428

-- NOT IN is an anti join where the data has no NULL, on any number of columns.
EXPLAIN SELECT shop FROM shops WHERE (shop, town) NOT IN (SELECT shop, units FROM sales WHERE id < 500);
--+ HashJoin build-anti
--- mark

SELECT shop FROM shops WHERE shop NOT IN (SELECT id FROM sales);
--> 0

-- One NULL later, it is a mark join, and no row is known to be absent.
INSERT INTO sales VALUES (NULL, 1, 1, 1);

EXPLAIN SELECT shop FROM shops WHERE shop NOT IN (SELECT id FROM sales);
--+ HashJoin mark

SELECT count(*) FROM shops WHERE shop NOT IN (SELECT id FROM sales);
--> 0

-- So it is when an outer join makes the NULL.
SELECT count(*) FROM makers WHERE maker NOT IN (SELECT h.shop FROM items i LEFT JOIN shops h ON h.shop = i.item);
--> 0

-- The division would fail for the sales of no units, but the join drops those first.
SELECT count(*) FROM sales s JOIN shops h ON s.units = h.shop AND h.shop > 5 WHERE 12 / s.units = 2;
--> 2857

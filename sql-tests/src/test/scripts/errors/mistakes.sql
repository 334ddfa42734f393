-- One message, with the cause and the place.
CREATE TABLE orders (id INT, name TEXT, day DATE);
SELECT nme FROM orders;
--! 42703 Unknown column nme. Did you mean name? (line 1, column 8)

SELECT id
FROM ordres;
--! 42P01 Unknown table ordres. Did you mean orders? (line 2, column 6)

SELECT o.id FROM orders ord;
--! 42P01 There is no table or alias o here (line 1, column 10)

SELECT coun(*) FROM orders;
--! 42883 Unknown function coun. Did you mean count? (line 1, column 8)

SELECT id FROM orders WHERE name = "Smith";
--! 42703 Unknown column Smith. Double quotes make a name; text goes in single quotes (line 1, column 36)

SELCT 1;
--! 42601 Syntax error at "SELCT". Did you mean SELECT? (line 1, column 1)

SELECT (1 + 2 FROM orders;
--! 42601 Syntax error at "FROM"; a ")" may be missing (line 1, column 15)

SELECT 'open;
--! 42601 Syntax error: the quote is never closed (line 1, column 8)

SELECT “name” FROM orders;
--! 42601 Syntax error at the character U+201C (LEFT DOUBLE QUOTATION MARK) (line 1, column 8)

SELECT 1_000;
--! 42601 Syntax error at "_000" (line 1, column 9)

SELECT 1; SELECT 2;
--! 42601 Only one statement can be run at a time (line 1, column 11)

SELECT name, count(*) FROM orders;
--! 42000 The column name must be in GROUP BY or inside an aggregate function (line 1, column 8)

SELECT id FROM orders WHERE count(*) > 1;
--! 42000 An aggregate function cannot be used in WHERE (line 1, column 29)

SELECT id FROM orders WHERE rank() OVER (ORDER BY id) = 1;
--! 42000 A window function cannot be used in WHERE; use QUALIFY (line 1, column 29)

SELECT rank() FROM orders;
--! 42000 The window function rank needs an OVER clause (line 1, column 8)

SELECT id FROM orders GROUP BY 2;
--! 42000 GROUP BY 2 is not a position in the select list, which has 1 (line 1, column 32)

SELECT DISTINCT name FROM orders ORDER BY id;
--! 42000 With SELECT DISTINCT, ORDER BY can only use the select list (line 1, column 43)

SELECT id FROM orders WHERE name;
--! 42000 WHERE needs a BOOLEAN condition, not VARCHAR (line 1, column 29)

SELECT id FROM orders WHERE day > id;
--! 42000 Cannot compare DATE with INTEGER (line 1, column 29)

SELECT sum(name) FROM orders;
--! 42883 Cannot apply 'sum' to (VARCHAR). It takes a number or an interval (line 1, column 8)

SELECT day::int FROM orders;
--! 42000 Cannot cast DATE to INTEGER (line 1, column 8)

SELECT id FROM orders UNION SELECT day FROM orders;
--! 42000 Column 1 of UNION cannot mix INTEGER and DATE; add a cast (line 1, column 1)

SELECT id IN (SELECT id, name FROM orders) FROM orders;
--! 42000 The sub-query has 2 columns, but must have 1 (line 1, column 15)

SELECT * FROM orders JOIN orders USING (id);
--! 42000 FROM names orders twice; give one of them an alias (line 1, column 27)

SELECT id FROM orders LIMIT -1;
--! 42000 LIMIT needs a number of rows: a whole number from 0 up (line 1, column 29)

SELECT INTERVAL 'soon';
--! 22018 Cannot read 'soon' as an interval; write it like '3 days' or '1 hour 30 min' (line 1, column 8)

CREATE TABLE trades (id INT, sym TEXT, t INT);
INSERT INTO trades VALUES (1, 'a', 5), (2, 'a', 10), (3, 'a', 1), (4, 'b', 7), (5, NULL, 7), (6, 'a', NULL);
CREATE TABLE quotes (sym TEXT, t INT, price INT);
INSERT INTO quotes VALUES ('a', 2, 20), ('a', 10, 100), ('a', 4, 40), ('a', NULL, 0), ('c', 1, 9);

SELECT * FROM trades SEMI JOIN quotes ON trades.sym = quotes.sym AND quotes.t < trades.t;
--= id | sym | t
--> 1 | a | 5
--> 2 | a | 10

-- Unlike NOT IN, it keeps a row whose key is NULL.
SELECT id FROM trades x ANTI JOIN quotes USING (sym);
--> 4
--> 5

SELECT price FROM trades SEMI JOIN quotes USING (sym);
--! 42703 Unknown column price

SELECT id, price FROM trades x ASOF JOIN quotes q ON x.sym = q.sym AND x.t >= q.t;
--> 1 | 40
--> 2 | 100

SELECT id, price FROM trades x ASOF LEFT JOIN quotes q ON q.t > x.t AND q.sym = x.sym;
--> 1 | 100
--> 2 | NULL
--> 3 | 20
--> 4 | NULL
--> 5 | NULL
--> 6 | NULL

SELECT * FROM trades x ASOF JOIN quotes q ON x.t > q.t JOIN trades y ON y.id = x.id WHERE x.id = 3 OR x.id = 4;
--> 4 | b | 7 | a | 4 | 40 | 4 | b | 7

SELECT id FROM trades x ASOF JOIN quotes q ON x.sym = q.sym;
--! 42000 one inequality

-- Without JOIN after them, the words are names.
SELECT semi.id, asof.price FROM trades semi, quotes asof WHERE semi.id = 1 AND asof.t = 1;
--> 1 | 9

SELECT count(*) FROM trades WHERE EXISTS (SELECT FROM quotes WHERE quotes.t = trades.t);
--> 2

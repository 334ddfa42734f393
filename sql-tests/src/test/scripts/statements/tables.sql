-- In-memory tables. A statement that fails changes nothing.
CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, price NUMERIC(5, 2), day DATE);
INSERT INTO t VALUES (1, 'a', 1.005, '2024-02-29'), (2, 'b', '2', NULL);
INSERT INTO t (name, id) SELECT name || name, id + 10 FROM t;
INSERT INTO t VALUES (3, 'c');
INSERT INTO t VALUES (4, 'd'), (1, 'again');
--! 23000 The table t already has a row with (id) = (1)

INSERT INTO t VALUES (4, 'd'), (5, NULL);
--! 23000 The column name of t cannot be NULL

INSERT INTO t VALUES (4, 'd', 1000);
--! 22003 1000 is out of range for DECIMAL(5, 2)

INSERT INTO t (id, name) VALUES (4);
--! 42000 INSERT needs 2 values in each row, not 1

INSERT INTO t (id, nome) VALUES (4, 'd');
--! 42703 Unknown column nome. Did you mean name?

INSERT INTO t VALUES (4, 'd');
SELECT * FROM t ORDER BY id;
--> 1 | a | 1.01 | 2024-02-29
--> 2 | b | 2.00 | NULL
--> 3 | c | NULL | NULL
--> 4 | d | NULL | NULL
--> 11 | aa | NULL | NULL
--> 12 | bb | NULL | NULL

DELETE FROM t WHERE price > 1.5 OR id > 10;
INSERT INTO t VALUES (2, 'd');
SELECT id FROM t;
--> 1
--> 3
--> 4
--> 2

CREATE UNIQUE INDEX by_name ON t (name);
--! 23000 The table t already has a row with (name) = (d)

CREATE INDEX by_price ON t (price DESC);
DROP INDEX by_price;
DESCRIBE t;
--= column_name | column_type | note
--> id | INTEGER |
--> name | VARCHAR |
--> price | DECIMAL(5, 2) |
--> day | DATE |

CREATE TABLE t (x INT);
--! 42P07 t already exists

CREATE TABLE IF NOT EXISTS t (x INT);
CREATE OR REPLACE TABLE t AS SELECT 1 / (id - 4) AS x FROM t;
--! 22012 Division by zero

CREATE OR REPLACE TABLE t (total) AS SELECT sum(id) FROM t;
SELECT * FROM t;
--= total
--> 10

CREATE TABLE u AS SELECT 1 AS a, 2 AS A;
--! 42000 The table would have two columns named A

DROP TABLE t;
DROP TABLE IF EXISTS t;
SELECT * FROM t;
--! 42P01 Unknown table t

CREATE TABLE emptied AS SELECT 1 AS n;
TRUNCATE TABLE emptied;
SELECT count(*) FROM emptied;
--> 0

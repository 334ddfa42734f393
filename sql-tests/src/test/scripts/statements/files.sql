-- COPY writes into the folder, where the file is a table at once.
COPY (SELECT i, 'n' || i AS name FROM range(3) r(i)) TO 'a.parquet';
COPY a TO 'b.csv' (HEADER, DELIMITER ';');
SHOW TABLES;
--> a | file
--> b | file

SELECT count(*) FROM a JOIN 'b.csv' USING (i) WHERE a.name = b.name;
--> 3

SELECT count(*) FROM '*.parquet';
--> 3

SELECT * FROM read_csv('b.csv', header = false, names = ['x', 'y'], delimiter => ';') WHERE x = 'i';
--= x | y
--> i | name

-- The same text finds the new contents.
SELECT max(i) FROM a;
--> 2

COPY (SELECT 70 AS i) TO 'a.parquet';
SELECT max(i) FROM a;
--> 70

INSERT INTO a VALUES (1);
--! 42501 a is read-only; only a table from CREATE TABLE can be changed

DROP TABLE a;
--! 42501 a is a file, and Sluice never deletes files

CREATE TABLE a (x INT);
--! 42P07 a already exists as a file in the folder

COPY (SELECT '01/02/2024' AS day) TO 'ambiguous.csv';
SELECT * FROM ambiguous WHERE day > DATE '2024-01-01';
--! 22018 dateformat

SELECT * FROM read_csv('ambiguous.csv', dateformat = '%d/%m/%Y');
--> 2024-02-01

-- A view is bound anew at each use.
CREATE TABLE t AS SELECT 1 AS a;
CREATE VIEW v (b) AS SELECT a + 1 FROM t;
CREATE VIEW w AS SELECT b * 10 AS c FROM v;
INSERT INTO t VALUES (2);
SELECT * FROM w;
--> 20
--> 30

CREATE OR REPLACE VIEW v AS SELECT -a AS b FROM t;
SELECT * FROM w;
--> -10
--> -20

-- It does not see the WITH clause of the query that reads it.
WITH t AS (SELECT 7 AS a) SELECT * FROM v;
--> -1
--> -2

CREATE OR REPLACE VIEW v AS SELECT c AS b FROM w;
--! 42000 The view v would refer to itself

INSERT INTO v VALUES (1);
--! 42501 v is read-only; only a table from CREATE TABLE can be changed

DROP TABLE v;
--! 42000 v is a view; use DROP VIEW

SHOW TABLES;
--> t | memory
--> v | view
--> w | view

DROP TABLE t;
SELECT * FROM w;
--! 42P01 In the view w: In the view v: Unknown table t

DROP VIEW v CASCADE;
SHOW TABLES;

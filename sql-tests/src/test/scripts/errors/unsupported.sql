-- What Sluice lacks is named, and never mistaken for something else.
CREATE TABLE t (id INT);
SELECT * FROM t POSITIONAL JOIN t u;
--! 0A000 Not supported: POSITIONAL JOIN (line 1, column 17)

SELECT * FROM t TABLESAMPLE bernoulli(10) REPEATABLE (1);
--! 0A000 Not supported: REPEATABLE (line 1, column 43)

SELECT [1, 2];
--! 0A000 Not supported: arrays as values

SELECT array_agg(id) FROM t;
--! 0A000 Not supported: arrays as values

SELECT id::money FROM t;
--! 0A000 Not supported: the type money (line 1, column 12)

SELECT 'a' COLLATE "de_DE";
--! 0A000 Not supported: the collation de_DE

SELECT (SELECT max(id)) FROM t;
--! 0A000 Not supported: an aggregate function of an outer query's columns alone

UPDATE t SET id = 1;
--! 0A000 Not supported: UPDATE (line 1, column 1)

BEGIN;
--! 0A000 Not supported: transactions; each statement takes effect at once (line 1, column 1)

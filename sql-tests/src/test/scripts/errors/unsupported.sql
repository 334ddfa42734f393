-- What Sluice lacks is named, and never mistaken for something else.
CREATE TABLE t (id INT);
SELECT * FROM t SEMI JOIN t u ON true;
--! 0A000 Not supported: SEMI JOIN (line 1, column 17)

SELECT * FROM t TABLESAMPLE bernoulli(10);
--! 0A000 Not supported: TABLESAMPLE (line 1, column 29)

SELECT [1, 2];
--! 0A000 Not supported: arrays (line 1, column 8)

SELECT id::jsonb FROM t;
--! 0A000 Not supported: the type jsonb (line 1, column 12)

SELECT sum(id) OVER (ORDER BY id GROUPS 1 PRECEDING) FROM t;
--! 0A000 Not supported: GROUPS frames (line 1, column 34)

SELECT (SELECT max(t.id)) FROM t;
--! 0A000 Not supported: an aggregate function of an outer query's columns alone (line 1, column 16)

SELECT INTERVAL '1 year 2 days';
--! 0A000 Not supported: an interval of both months and days, other than as a literal that is added to a date (line 1, column 8)

UPDATE t SET id = 1;
--! 0A000 Not supported: UPDATE (line 1, column 1)

BEGIN;
--! 0A000 Not supported: transactions; each statement takes effect at once (line 1, column 1)

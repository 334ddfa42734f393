-- What EXPLAIN shows: operators, estimated rows, and for each sink its segment and home.
SET threads = 4;
CREATE TABLE facts AS SELECT n % 3000 AS a, n % 1000 AS b FROM generate_series(1, 30000) AS t (n);
CREATE TABLE large AS SELECT n AS x FROM generate_series(0, 2999) AS t (n);
CREATE TABLE small AS SELECT n AS y FROM generate_series(0, 999) AS t (n);

-- The two builds run at once, on homes sized by their cost.
EXPLAIN SELECT x, y FROM facts, large, small WHERE a = x AND b = y;
--+ Result x, y  [30,000 rows; segment 2 after 0, 1; home 0-3]
--+ Scan facts (a, b)  [30,000 rows]

EXPLAIN SELECT a FROM facts WHERE b < 100 ORDER BY b DESC, a NULLS FIRST LIMIT 3 OFFSET 1;
--+ Top 3 offset 1 by b DESC, a NULLS FIRST  [3 rows; segment 0; home 0-3]
--+ Scan facts (a, b) where b < 100

-- A dollar sign in a text is not a column.
EXPLAIN SELECT x FROM large WHERE CAST(x AS VARCHAR) <> '$1';
--+ CAST(x AS VARCHAR) <> '$1'

-- Shared rows are shown once.
EXPLAIN WITH g AS (SELECT a, sum(b) AS total FROM facts GROUP BY a)
SELECT a FROM g WHERE total = (SELECT max(total) FROM g);
--+ Spool
--+ Scan facts
--+ as above]

-- The step of a recursion has segments of its own.
EXPLAIN WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 5) SELECT n FROM r;
--+ Recursion
--+ Step
--+ WorkTable

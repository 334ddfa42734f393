-- Aggregation below joins must leave every answer as it was.
CREATE TABLE routes AS
SELECT n % 10 AS src, n % 7 AS dst, CAST(n % 3 AS INTEGER) AS stops FROM generate_series(1, 2100) AS t (n);
CREATE TABLE airports AS SELECT n AS id, 'country ' || (n / 6) AS country FROM generate_series(0, 11) AS t (n);

-- 441,000 connections are counted from 7 and 10 groups.
EXPLAIN SELECT count(*), sum(b.stops) FROM routes a JOIN routes b ON a.dst = b.src;
--+ HashJoin inner
--+ Aggregate count()
--+ Aggregate count()

SELECT count(*), sum(b.stops), avg(a.stops), max(a.stops) FROM routes a JOIN routes b ON a.dst = b.src;
--: BIGINT | BIGINT | DOUBLE | INTEGER
--> 441000 | 441000 | 1 | 2

-- An argument from both sides keeps its columns as keys, and is multiplied at the end.
SELECT sum(a.stops * b.stops), count(*) FILTER (WHERE a.stops > b.stops) FROM routes a JOIN routes b ON a.dst = b.src;
--> 441000 | 147000

-- An airport without routes counts once in count(*), and not at all in the others.
EXPLAIN SELECT country, count(*) FROM airports LEFT JOIN routes ON dst = id GROUP BY country;
--+ outer
--+ Aggregate count()

SELECT country, count(*), count(stops), sum(stops), sum(coalesce(stops, 100))
FROM airports LEFT JOIN routes ON dst = id GROUP BY country;
--> country 0 | 1800 | 1800 | 1800 | 1800
--> country 1 | 305 | 300 | 300 | 800

SELECT count(*), sum(b.stops) FROM routes a JOIN routes b ON a.dst = b.src + 100;
--> 0 | NULL

-- Only the final sum must fit its type, not that of a group which the join drops.
CREATE TABLE amounts AS
SELECT n % 2 * 100 AS id, CASE WHEN n % 2 = 0 THEN 1 ELSE 9000000000000000000 END AS amount
FROM generate_series(1, 2000) AS t (n);

SELECT sum(amount) FROM amounts JOIN routes ON id = src;
--> 210000

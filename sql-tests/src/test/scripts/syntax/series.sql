-- generate_series includes its end, and range does not.
SELECT * FROM generate_series(1, 3) g, range(2) r(i) WHERE g = i + 1;
--= g | i
--> 1 | 0
--> 2 | 1

SELECT * FROM range(5, 1, -2);
--> 5
--> 3

SELECT count(*), sum(i), max(i) FROM range(200000) r(i);
--> 200000 | 19999900000 | 199999

SELECT count(*) FROM generate_series(9223372036854775806, 9223372036854775807);
--> 2

SELECT generate_series(DATE '2024-01-31', '2024-04-01', '1 month')::date AS day;
--> 2024-01-31
--> 2024-02-29
--> 2024-03-29

SELECT count(*) FROM generate_series(current_date - 2, current_date, INTERVAL '1 day');
--> 3

SELECT * FROM (VALUES (0), (2)) t(n), generate_series(1, t.n);
--> 2 | 1
--> 2 | 2

SELECT * FROM generate_series(1, 3, 0);
--! 22023 The step of a series cannot be zero

-- A recursion widens its columns to what its step gives.
WITH RECURSIVE r(n, factor) AS (SELECT 1, 1.0 UNION ALL SELECT n + 1, factor * 1.05 FROM r WHERE n < 3)
SELECT * FROM r;
--> 1 | 1.0000000000
--> 2 | 1.0500000000
--> 3 | 1.1025000000

WITH RECURSIVE r(n) AS (SELECT n FROM r UNION ALL SELECT 1) SELECT * FROM r;
--! 42000 The recursive query r must be a first query, then UNION [ALL], then a query that reads r

SELECT d FROM unnest(sequence(DATE '2024-01-31', DATE '2024-03-31', INTERVAL '1' MONTH)) t(d);
--> 2024-01-31
--> 2024-02-29
--> 2024-03-31

SELECT n, d FROM unnest(sequence(2, 1)) a(n), unnest(sequence(DATE '2024-01-01', DATE '2024-01-01' + n::int - 1)) b(d);
--> 2 | 2024-01-01
--> 2 | 2024-01-02
--> 1 | 2024-01-01

-- The types of literals, and what happens where two types meet.
CREATE TABLE t AS FROM (VALUES
  (1, 'a', 10, DATE '2024-01-31', 1.50), (2, 'b', NULL, DATE '2024-02-29', 2.25),
  (3, 'a', 30, NULL, NULL), (4, NULL, 30, DATE '2023-05-01', -1.00)) t(id, s, n, d, p);

SELECT -2147483648, 2147483648, 9223372036854775808, .5, 1e3, 'a', NULL;
--: INTEGER | BIGINT | DECIMAL | DECIMAL | DOUBLE | VARCHAR | INTEGER
--> -2147483648 | 2147483648 | 9223372036854775808 | 0.5 | 1000 | a | NULL

SELECT '1'::int8, 1::text, 2.5::float8, 1.25::numeric, 'abc'::varchar(2), '2020-01-01 10:00+02'::timestamptz;
--: BIGINT | VARCHAR | DOUBLE | DECIMAL | VARCHAR | TIMESTAMP WITH TIME ZONE
--> 1 | 1 | 2.5 | 1.25 | ab | 2020-01-01 08:00:00+00

-- A text literal takes the type of the other side, and keeps all its digits.
SELECT id FROM t WHERE d > '2024-02-01' OR p = '1.504' OR id IN ('4');
--> 2
--> 4

SELECT d + 1, d - '2024-01-01', d + '3 days', d + INTERVAL '1 month 1 day', p * '0.001' FROM t WHERE id = 1;
--> 2024-02-01 | 30 | 2024-02-03 00:00:00 | 2024-03-01 00:00:00 | 0.00150

SELECT INTERVAL '1-6' YEAR TO MONTH, INTERVAL '2 12:30' DAY TO MINUTE, INTERVAL 3 DAY, '90 min'::interval;
--> 1 year 6 mons | 2 days 12:30:00 | 3 days | 01:30:00

SELECT 1 UNION SELECT 2.5 UNION SELECT NULL UNION SELECT '3' ORDER BY 1;
--: DECIMAL
--> 1.0
--> 2.5
--> 3.0
--> NULL

SELECT CASE s WHEN 'a' THEN id ELSE p END, coalesce(d, '2000-01-01') FROM t WHERE id IN (2, 3);
--> 2.25 | 2024-02-29
--> 3.00 | 2000-01-01

-- No type holds both of these, but they can still be compared.
SELECT a > b FROM (VALUES (99999999999999999999999999999999999999, 0.0000000001)) v(a, b);
--> true

SELECT sum(id), avg(id), sum(p), avg(p), stddev_pop(p) > 0 FROM t;
--: BIGINT | DOUBLE | DECIMAL | DECIMAL | BOOLEAN
--> 10 | 2.5 | 2.75 | 0.9166666667 | true

-- Places add up in a product, but not so far that nothing fits before the point.
SELECT round(a * a * a * a, 2) FROM (SELECT avg(p * 1000) AS a FROM t WHERE id = 1);
--> 5062500000000.00

SELECT NULL + NULL, nullif(NULL, 1) + 1, min(NULL), count(NULL), coalesce(NULL, NULL, DATE '2024-01-01');
--> NULL | NULL | NULL | 0 | 2024-01-01

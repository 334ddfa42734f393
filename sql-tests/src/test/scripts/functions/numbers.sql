SELECT round(99.99, 1), round(1.5, 100), round(1.5, -100), mod(7, 2.5), (-9223372036854775807 - 1) % -1;
--> 100.0 | 1.5 | 0 | 2.0 | 0

-- A logarithm that is whole comes out whole.
SELECT log(10, 1000) = 3, log(5, 125) = 3, log2(536870912) = 29;
--> true | true | true

SELECT '[' || to_char(0.5, '9.99') || ']', '[' || to_char(-12, '0000') || ']', to_char(1000, 'FM99');
--> [  .50] | [-0012] | ##

SELECT count(DISTINCT r) > 90 FROM (SELECT random() - random() AS r FROM generate_series(1, 100)) t;
--> true

SELECT abs(-2147483647 - 1);
--! 22003 2147483648 is out of range for INTEGER

SELECT 1e308::double * 10;
--! 22003 out of range for DOUBLE

SELECT 0::double / 0;
--! 22012 Division by zero

SELECT ln(0);
--! 22023 ln(0) is not defined

SELECT log(1, 5);
--! 22023 log(1, 5) is not defined

SELECT exp(1000);
--! 22003 exp(1000) is out of range

SELECT abs(true);
--! 42883 Cannot apply 'abs' to (BOOLEAN). It takes (INT) or (DECIMAL)

-- A ratio of sums keeps enough places to be turned into a percentage.
SELECT sum(a) / sum(b) * 100 FROM (VALUES (1.00, 3.00)) t(a, b);
--> 33.3333333333

-- A value on a bucket's edge belongs to that bucket, though 0.29 * 100 is below 29 in a DOUBLE.
SELECT width_bucket(29, 0, 100, 100), width_bucket(0.29, 0, 1, 100), width_bucket(29::double, 0, 100, 100);
--> 30 | 30 | 30

SELECT width_bucket(x, 10, 0, 5), width_bucket(x::double, 10, 0, 5) FROM (VALUES (11), (10), (1), (0)) t(x) ORDER BY 1;
--> 0 | 0
--> 1 | 1
--> 5 | 5
--> 6 | 6

SELECT width_bucket(110::double, 1.7e308::double, -1, 2);
--> 2

SELECT power(1, 'nan'::double), power(-1, 'inf'::double), power(2, 'nan'::double), sqrt('inf'::double);
--> 1 | 1 | NaN | Infinity

SELECT sqrt('-inf'::double);
--! 22023 sqrt(-Infinity) is not defined

SELECT power('-inf'::double, 0.5);
--! 22023 power(-Infinity, 0.5) is not defined

SELECT sin('inf'::double);
--! 22023 sin(Infinity) is not defined

SELECT degrees(1.7e308::double);
--! 22003 out of range for DOUBLE

-- The remainder of two sums keeps every place.
SELECT sum(a) % sum(b) = 0, sum(a) % sum(b), typeof(sum(a) % sum(b)) FROM (VALUES (3.00, 1.4999)) t(a, b);
--> false | 0.0002 | DECIMAL(38, 4)

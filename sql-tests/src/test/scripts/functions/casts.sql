-- Floating numbers take the fewest digits that read back the same.
SELECT 0.1::real::text, 0.1::real::double::text, 2e-5::double::text, 1.0e23::double::text, '-0'::double::text;
--> 0.1 | 0.10000000149011612 | 2e-05 | 1e+23 | -0

SELECT 2.5::double::int, (-2.5)::double::bigint, '1.5'::int, '1e3'::int, '1e-999999999'::decimal(5, 2);
--> 3 | -3 | 2 | 1000 | 0.00

SELECT '20240229'::date, 'Feb 29, 2024'::date, '29-feb-2024'::date, '0044-03-15 BC'::date, '1:05 PM'::time;
--> 2024-02-29 | 2024-02-29 | 2024-02-29 | 0044-03-15 BC | 13:05:00

SELECT '2024-01-01 10:00 pst'::timestamptz, '2024-01-01 10:00:00.1234567+05'::timestamp;
--> 2024-01-01 18:00:00+00 | 2024-01-01 10:00:00.123457

SELECT (-INTERVAL '14 month')::text, (-INTERVAL '26 hour')::text;
--> -1 years -2 mons | -26:00:00

SELECT '01/02/2024'::date;
--! 22018 the order of day and month is ambiguous. To read another format, state it, as in to_date

SELECT '2023-02-29'::date;
--! 22018 Cannot read '2023-02-29' as DATE: there is no such date or time

SELECT '1d'::double;
--! 22018 Cannot read '1d' as DOUBLE

SELECT '99999999999'::int;
--! 22003 99999999999 is out of range for INTEGER

SELECT '1e999999999'::decimal(5, 2);
--! 22003 '1e999999999' is out of range

SELECT 'nan'::double::int;
--! 22003 NaN is out of range for INTEGER

SELECT 1e300::double::real;
--! 22003 1e+300 is out of range for REAL

SELECT DATE '2020-01-01'::int;
--! 42000 Cannot cast DATE to INTEGER

-- The least floats need only one digit.
SELECT '5e-324'::double::text, '1e-45'::real::text;
--> 5e-324 | 1e-45

-- Any start of a truth's name will do, if it is the start of only one.
SELECT 'tr'::boolean, 'YE'::boolean, 'fals'::boolean, 'of'::boolean, TRY_CAST('o' AS BOOLEAN);
--> true | true | false | false | NULL

SELECT i::VARCHAR FROM (VALUES (-9223372036854775807 - 1), (-10), (0), (9), (12345678)) t(i) ORDER BY t.i;
--> -9223372036854775808
--> -10
--> 0
--> 9
--> 12345678

SELECT x''::VARCHAR, x'00fF7a'::VARCHAR, x'0123456789abcdef80'::VARCHAR;
--> \x | \x00ff7a | \x0123456789abcdef80

SELECT '1.6832019e10'::real::text;
--> 1.6832019e+10

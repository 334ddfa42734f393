SELECT DATE '2024-01-01' + 1, DATE '2024-01-01' - '2023-12-01', DATE '2024-01-01' + '1 day', INTERVAL '1 day' / 3;
--: DATE | INTEGER | TIMESTAMP | INTERVAL DAY TO SECOND
--> 2024-01-02 | 31 | 2024-01-02 00:00:00 | 08:00:00

SELECT date_trunc('century', DATE '2000-05-17'), extract(epoch FROM INTERVAL '1 year'), extract(hour FROM '2024-05-17 10:00');
--> 1901-01-01 00:00:00 | 31557600.000000 | 10

-- A time that the clocks skip, and one that they pass twice, are both standard time.
SELECT TIMESTAMP '2024-03-31 02:30' AT TIME ZONE 'europe/paris', TIMESTAMP '2024-10-27 02:30' AT TIME ZONE 'Europe/Paris';
--> 2024-03-31 01:30:00+00 | 2024-10-27 01:30:00+00

SELECT count(DISTINCT now() + i * INTERVAL '0 sec') FROM generate_series(1, 50000) t(i);
--> 1

SELECT to_char(TIMESTAMP '2024-03-05 13:07:08.1234', 'Month DAY dy HH12:MI am "at" Q IW MS TZ');
--> March     TUESDAY   tue 01:07 pm at 1 10 123 UTC

SELECT to_date('5 January 24', 'DD Month YY'), to_date('2024-01-05 10:00', 'YYYY-MM-DD'), to_date('2021-01-1', 'IYYY-IW-ID');
--> 2024-01-05 | 2024-01-05 | 2021-01-04

SELECT to_date('31/02/2024', 'DD/MM/YYYY');
--! 22018 Cannot read '31/02/2024' in the format 'DD/MM/YYYY'

SELECT to_date('2024-01-055', 'YYYY-MM-DD');
--! 22018 '5' is left over

SELECT DATE '2024-01-01' + 3000000000;
--! 22003 out of range for DATE

SELECT TIMESTAMP '2024-01-01 00:00' + INTERVAL '1000000 year';
--! 22003 out of range for TIMESTAMP

SELECT date_trunc('fortnight', now());
--! 22023 Unknown field or unit of time: 'fortnight'

SELECT extract(year FROM TIME '10:00');
--! 22023 TIME has no field YEAR

SELECT age(DATE '2024-05-16', DATE '1990-05-17');
--> 33 years 11 mons 30 days

-- Against days, a month is 30 of them.
SELECT INTERVAL '1 year' = INTERVAL '360 days', INTERVAL '31 days' > INTERVAL '1 month',
  age(DATE '2024-05-18', DATE '1994-05-17') > INTERVAL '30 years',
  age(DATE '2024-05-16', DATE '1994-05-17') > INTERVAL '30 years',
  extract(epoch FROM age(DATE '2024-02-03', DATE '2024-01-01')) / 86400 = 32;
--> true | true | true | false | true

SELECT DATE '2024-01-31' + (n || ' months')::interval, DATE '2024-01-31' + (n || ' days')::interval,
  count(*) OVER (ORDER BY DATE '2024-01-31' + n::int RANGE 1 PRECEDING)
FROM range(1, 3) r(n);
--> 2024-02-29 00:00:00 | 2024-02-01 00:00:00 | 1
--> 2024-03-31 00:00:00 | 2024-02-02 00:00:00 | 2

-- An offset or a zone in the text gives the time in UTC.
SELECT strptime(t, '%Y-%m-%d %H:%M%z') FROM (VALUES
  ('2024-03-10 13:55+0100'), ('2024-03-10 13:55 +01:00'), ('2024-03-10 13:55+01'), ('2024-03-10 07:25-0530'), ('2024-03-10 12:55Z')) v(t) GROUP BY 1;
--> 2024-03-10 12:55:00

SELECT strptime('10/Mar/2024:13:55:36 -0700', '%d/%b/%Y:%H:%M:%S %z'), strptime('2024-07-01 12:00 Europe/Paris', '%F %H:%M %Z'),
  to_timestamp('2024-03-10 07:25-05:30', 'YYYY-MM-DD HH24:MI TZH:TZM'), to_date('2024-03-10 00:30+01', 'YYYY-MM-DD HH24:MIOF'),
  parse_datetime('2024-03-10 13:55 +0100', 'yyyy-MM-dd HH:mm Z');
--> 2024-03-10 20:55:36 | 2024-07-01 10:00:00 | 2024-03-10 12:55:00+00 | 2024-03-10 | 2024-03-10 12:55:00

SELECT strptime('13:55+2500', '%H:%M%z');
--! 22018 Cannot read '13:55+2500'

SELECT d - n FROM (VALUES (DATE '2023-12-04', (-128)::tinyint)) t(d, n);
--> 2024-04-10

SELECT coalesce(NULL::date + INTERVAL '1 month', TIMESTAMP '2024-01-01 10:00');
--> 2024-01-01 10:00:00

SELECT to_char(DATE '0001-06-01 BC', 'YYYY IYYY'), isfinite(INTERVAL '1 day');
--> 0001 0001 | true

-- A period's length may be any expression.
SELECT (DATE '2024-01-01', n * INTERVAL '1 day') OVERLAPS (DATE '2024-01-05', length)
FROM (VALUES (4, INTERVAL '1 day'), (5, INTERVAL '1 day')) t(n, length) ORDER BY n;
--> false
--> true

-- With an end unknown, only a start within the other period decides.
SELECT (DATE '2024-01-02', NULL) OVERLAPS (DATE '2024-01-01', DATE '2024-01-03'),
  (DATE '2024-01-01', NULL) OVERLAPS (DATE '2024-01-01', DATE '2024-01-03'),
  (DATE '2024-01-04', NULL) OVERLAPS (DATE '2024-01-01', DATE '2024-01-03');
--> true | NULL | NULL

SELECT '0044-03-15 11:30:00 BC'::time;
--> 11:30:00

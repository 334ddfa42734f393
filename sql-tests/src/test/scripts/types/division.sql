-- What PostgreSQL computes as numeric keeps its fraction when it is divided, and a quotient its digits.
CREATE TABLE sales AS SELECT kind, units::bigint AS units, units AS small, sold::date AS sold FROM (VALUES
  ('a', 1, '2024-01-05'), ('b', 2, '2024-04-30'), ('b', 1, '2024-05-17'), ('b', 3, '2024-11-02')) t(kind, units, sold);
CREATE TABLE loan AS SELECT id, amount::decimal(14, 2) AS amount, rate::decimal(6, 4) AS rate, hits::bigint AS hits, tries FROM (VALUES
  (1, 250000000.00, 0.0475, 3, 90000000000), (2, 1200.50, 0.0310, 41, 52000000000)) t(id, amount, rate, hits, tries);

SELECT kind, round(count(*) / sum(count(*)) OVER (), 3) FROM sales GROUP BY kind;
--> a | 0.250
--> b | 0.750

SELECT ceil(extract(month FROM sold) / 3), date_part('day', sold) / 2 FROM sales WHERE kind = 'a';
--> 1 | 2.5000000000

-- They are delivered as they are computed.
SELECT sum(units), sum(units) * 2 % 5, max(extract(year FROM sold)), floor(max(small)) FROM sales;
--: BIGINT | BIGINT | BIGINT | INTEGER
--> 7 | 4 | 2024 | 3

-- What is an integer in PostgreSQL too truncates.
SELECT count(*) / 3, max(units) / 2, sum(small) / 2, sum(units)::bigint / 2, div(sum(units), 2), max(month(sold)) / 2 FROM sales;
--> 1 | 1 | 3 | 3 | 3 | 5

SELECT (s / 2)::double, (-s / 2)::double, ((s + 2) * 3 / 2)::double, (abs(s) / 2)::double, (14 / s / 4)::double, (s % 4 / 2)::double
FROM (SELECT sum(units) AS s FROM sales);
--> 3.5 | -3.5 | 13.5 | 3.5 | 0.5 | 1.5

SELECT (coalesce(s, 0) / 2)::double, (3 / nullif(s - 1, 0))::double, (greatest(9, s) / 2)::double,
  (CASE WHEN s > 9 THEN s ELSE 1 END / 2)::double, (floor(5) / 2)::double, (try_cast(s AS bigint) / 2)::double
FROM (SELECT sum(units) AS s FROM sales);
--> 3.5 | 0.5 | 4.5 | 0.5 | 2.5 | 3

CREATE VIEW totals AS SELECT kind, sum(units) AS total FROM sales GROUP BY kind;

SELECT kind, (total / 4)::double, (lag(total, 1, 3) OVER (ORDER BY kind) / 2)::double, (max(total) OVER () / 4)::double FROM totals;
--> a | 0.25 | 1.5 | 1.5
--> b | 1.5 | 0.5 | 1.5

SELECT (SELECT total / 4 FROM sales LIMIT 1)::double, ((SELECT min(total) FROM totals) / 2)::double FROM totals WHERE total / 4 > 1;
--> 1.5 | 0.5

SELECT (n / 2)::double FROM (SELECT 3 AS n UNION ALL SELECT total FROM totals UNION SELECT NULL);
--> 1.5
--> 0.5
--> 3
--> NULL

SELECT (n / 2)::double FROM (VALUES (3), (extract(day FROM DATE '2024-01-05'))) t(n);
--> 1.5
--> 2.5

WITH RECURSIVE r(n) AS (SELECT sum(units) FROM sales UNION ALL SELECT n + 2 FROM r WHERE n < 9) SELECT (n / 2)::double FROM r;
--> 3.5
--> 4.5

SELECT make_date(extract(year FROM sold), 1, 1), sold + extract(day FROM sold) FROM sales WHERE kind = 'a' LIMIT extract(day FROM DATE '2024-01-05');
--> 2024-01-01 | 2024-01-10

-- Quotients.
SELECT id, round(amount * (rate / 365) * 90, 2) FROM loan;
--> 1 | 2928082.19
--> 2 | 9.18

SELECT round(sum(amount * daily) * 90, 4) FROM (SELECT amount, rate / 365 AS daily FROM loan ORDER BY 2 LIMIT 5);
--> 2928091.3682

SELECT round(1.0 / 3, 16), (2.0 / 3)::decimal(20, 16), (1.0 / 3)::double = 1e0 / 3, 1.0 / 3 * 3, 1.0 / 10 = 0.1, (1.0 / 3)::numeric * 3000000000;
--> 0.3333333333333333 | 0.6666666666666667 | true | 1.0000000000 | true | 1000000000.0000000000

-- A result has the places of its declared type, also as text, unless it could vanish in them.
SELECT 2.0 / 3, typeof(2.0 / 3), 'is ' || 2.0 / 3, (2.0 / 3)::text, 1.0 * 3 / 90000000000;
--> 0.6666666667 | DECIMAL(11, 10) | is 0.6666666667 | 0.6666666667 | 0.000000000033333333333333333

SELECT 1.0 * hits / tries, round(1.0 * hits / tries * 1000000000000, 12) FROM loan WHERE id = 1;
--> 0.000000000033333333 | 33.333333333333

SELECT round(sum(hits) / sum(tries) * 1000000000000, 12), avg(rate), round(avg(rate / 7) * 7000000000000, 2) FROM loan;
--> 309.859154929577 | 0.0392500000 | 39250000000.00

SELECT round(avg(x) * 3000000000000, 2) FROM (VALUES (0.0), (0.0), (1.0)) t(x);
--> 1000000000000.00

-- The places cost no whole digits.
SELECT 10000000000000000000000000000000::decimal(32, 0) / 3, sum(9000000000000000000) / 7;
--> 3333333333333333333333333333333.333333 | 1285714285714285714.2857142857

SELECT 99999999999999999999999999999999999999 / 0.1;
--! 22003 out of range

-- Quotients are compared, grouped, joined and sorted with all their digits.
CREATE VIEW thirds AS SELECT n, (n % 7 - 3) * 100000000000000000000.0 / tries / 3 AS q FROM generate_series(1, 70) t(n), loan WHERE id = 1;

SELECT count(*), count(DISTINCT q), round(sum(abs(q)), 6), round(min(q), 2) FROM thirds;
--> 70 | 7 | 44444444444.444444 | -1111111111.11

SELECT count(*) FROM thirds a JOIN thirds b ON a.q = b.q;
--> 700

SELECT n FROM thirds WHERE n < 8 ORDER BY q DESC;
--> 6
--> 5
--> 4
--> 3
--> 2
--> 1
--> 7

SELECT count(*) FILTER (WHERE x > a), count(*) FILTER (WHERE x >= a), count(*) FILTER (WHERE a > x), count(*) FILTER (WHERE x = a)
FROM (SELECT x, avg(x) OVER (PARTITION BY x < 0) AS a FROM (VALUES (0.1), (0.2), (0.2), (-0.1), (-0.2), (-0.3)) t(x));
--> 3 | 4 | 2 | 1

WITH RECURSIVE r(n, owed) AS (SELECT 0, 1000000000.00 UNION ALL SELECT n + 1, owed * (1 + 0.05 / 12) FROM r WHERE n < 12)
SELECT round(max(owed), 4) FROM r;
--> 1051161897.8817

-- A divisor such as 100 gives a quotient that ends; it is delivered like any other.
SELECT amount / 100, round(amount / 8, 6), amount * (1 - rate / 100), amount / 0.5, round(amount / 7, -1), floor(-amount / 100) FROM loan WHERE id = 2;
--> 12.0050000000 | 150.062500 | 1200.127845000000 | 2401.0000000000 | 170 | -13

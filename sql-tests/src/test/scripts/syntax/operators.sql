-- Operators bind as in PostgreSQL.
CREATE TABLE t AS FROM (VALUES
  (1, 'a', 10, DATE '2024-01-31', 1.50), (2, 'b', NULL, DATE '2024-02-29', 2.25),
  (3, 'a', 30, NULL, NULL), (4, NULL, 30, DATE '2023-05-01', -1.00)) t(id, s, n, d, p);

SELECT 'x' || 1 + 2, 2 * 3 ^ 2, 7 // 2, -7 % 3, NOT 1 = 2, NULL IS NULL = true, 1 == 1, 5. / 2;
--> x3 | 18 | 3 | -1 | true | true | true | 2.5000000000

SELECT id, s ILIKE 'A%', s ~ '^a', s !~* 'B', s SIMILAR TO '(a|c)', s IS DISTINCT FROM 'a', s ISNULL FROM t;
--> 1 | true | true | true | true | false | false
--> 2 | false | false | false | false | true | false
--> 3 | true | true | true | true | false | false
--> 4 | NULL | NULL | NULL | NULL | true | true

SELECT id FROM t WHERE s LIKE ANY (ARRAY['a%', 'b']) AND s NOT LIKE ALL (ARRAY['a', 'z']);
--> 2

SELECT id FROM t WHERE id BETWEEN SYMMETRIC 3 AND 2 AND id NOT BETWEEN 1 AND 2;
--> 3

SELECT id, n IN (10, NULL), n NOT IN (10, 20), id = ANY (ARRAY[1, 3]) FROM t;
--> 1 | true | false | true
--> 2 | NULL | NULL | false
--> 3 | NULL | true | true
--> 4 | NULL | true | false

-- Rows compare field by field.
SELECT id FROM t WHERE (id, s) IN ((1, 'a'), (2, 'c')) OR (n, id) > (30, 3);
--> 1
--> 4

SELECT id FROM t WHERE (id, n) IN (SELECT id, n FROM t) AND id < ALL (SELECT 4 UNION SELECT 3);
--> 1

SELECT extract(YEAR FROM d), position('c' IN 'abc'), substring('hello' FROM 2 FOR 3),
  trim(LEADING 'x' FROM 'xax'), overlay('hello' PLACING 'X' FROM 2) FROM t WHERE id = 1;
--> 2024 | 3 | ell | ax | hXllo

SELECT /*+ a hint is a comment */ E'a\x41', 'it''s', X'CAFE', {d '2024-02-29'};;
--> aA | it's | \xcafe | 2024-02-29

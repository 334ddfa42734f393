SELECT substring('abc', 0, 2), substring('foobar' FROM 'o(.)a'), right('abc', 9223372036854775807);
--> a | b | abc

SELECT 'ab'::bytea || 'c', 'a' || 1.50, concat_ws(NULL, 'a');
--> \x616263 | a1.50 | NULL

SELECT format('%2$s, %1$s: %L is 100%%', 'a', 'b', 'it''s');
--> b, a: 'b' is 100%

-- An empty match never falls inside a character.
SELECT regexp_replace('a😀c', 'x*', '-', 'g'), regexp_count('😀', '');
--> -a-😀-c- | 2

-- A pattern that would make a backtracking matcher run for ever.
SELECT repeat('a', 200) ~ '^(a+)+b', repeat('a', 200) LIKE '%a%a%a%a%a%a%a%a%a%a_b';
--> false | false

SELECT 'a' ~ '((a{1000}){1000}){1000}';
--! 54000 is too complex

SELECT 'a' ~ '(';
--! 22023 Invalid regular expression '(': missing closing )

SELECT 'a' LIKE 'a\';
--! 22023 must not end with the escape character

SELECT substring('abc', 2, -1);
--! 22023 must not be negative

SELECT repeat('x', 10000000000);
--! 54000 longer than the limit

SELECT format('%-4s|%4s|%+d|%x', 'a', 'b', 5, 255), format('{1}{0} {{{2:,}}}', 'a', 'b', 1234567), format('{"n": %s}', 1);
--> a   |   b|+5|ff | ba {1,234,567} | {"n": 1}

SELECT format('{:>5}', 1);
--! 22023 format takes places

SELECT 'an ant' ~ '\yant\y', 'pants' ~ '\yant\y', 'a\y' ~ 'a\\y', to_char(DATE '2024-03-05', 'TMMonth YYYY');
--> true | false | true | March 2024

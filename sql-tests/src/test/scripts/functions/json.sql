CREATE TABLE docs AS SELECT '{"a": {"b": [1, null, "\u00e9\n"]}, "k.x": true, "d": 1, "d": 2.5e1}'::jsonb AS j;

SELECT j -> 'a' -> 'b' -> 1, j -> 'a' -> 'b' ->> 1, length(j ->> '$.a.b[-1]'), j ->> '$."k.x"', (j ->> 'd')::double,
  j ->> 'missing', j ->> 0, j -> 'a' ->> 'b' LIKE '[1,%'
FROM docs;
--> null | NULL | 2 | true | 25 | NULL | NULL | true

SELECT json_extract(j, '$.a.b[*]') FROM docs;
--! 22023 A JSON path has steps

SELECT '{"a": 1,}' ->> 'a';
--! 22018 as JSON

SELECT '[1] 2' ->> 0;
--! 22018 as JSON

SELECT repeat('[', 100000) ->> 0;
--! 22023 levels deep

CREATE TABLE posts (id INT, tags TEXT);
INSERT INTO posts VALUES (1, 'x,y'), (2, 'y'), (3, ''), (4, NULL);

SELECT id, tag, n FROM posts, unnest(string_to_array(tags, ',')) WITH ORDINALITY u(tag, n);
--> 1 | x | 1
--> 1 | y | 2
--> 2 | y | 1

-- DuckDB and Trino split the empty text into one part.
SELECT unnest(split(tags, ',')) AS tag, count(*) FROM posts GROUP BY 1 ORDER BY 1;
-->  | 1
--> x | 1
--> y | 2

SELECT *, generate_series(1, id) FROM posts WHERE id < 3;
--= id | tags | generate_series
--> 1 | x,y | 1
--> 2 | y | 1
--> 2 | y | 2

SELECT n FROM posts CROSS JOIN unnest(ARRAY[id, id * 10]) n WHERE id = 2;
--> 2
--> 20

SELECT id, 'y' = ANY (string_to_array(tags, ',')), (string_to_array(tags, ','))[2], split(tags, ',')[-1],
  ['one', 'two'][id], (regexp_match(tags, '(.),(.)'))[2]
FROM posts WHERE id < 4;
--> 1 | true | y | y | one | y
--> 2 | true | NULL | y | two | NULL
--> 3 | false | NULL |  | NULL | NULL

SELECT (array_agg(tags ORDER BY id DESC))[1], list(tags ORDER BY id DESC)[-1],
  array_to_string(array_agg(id ORDER BY id DESC), '>'),
  array_to_string(array_agg(tags) FILTER (WHERE id = 4), ',') = '',
  array_to_string(array_agg(tags) FILTER (WHERE id = 5), ',')
FROM posts;
--= array_agg | list | array_to_string | ?column? | array_to_string
--> NULL | x,y | 4>3>2>1 | true | NULL

SELECT id FROM posts WHERE id <> ALL ('{1, 2}') AND id IN [2, 3];
--> 3

SELECT unnest(ARRAY[1, 2]), row_number() OVER () FROM posts;
--! 0A000 write it after FROM

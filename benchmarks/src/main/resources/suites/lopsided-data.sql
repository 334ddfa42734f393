-- Joins whose output is uneven between nodes. The scale is ignored.
CREATE TABLE a AS SELECT i AS id, i AS plain, CASE WHEN i < 20000 THEN -1 ELSE i END AS one_key,
  CASE WHEN i < 45000 THEN -1 - i % 3 ELSE i END AS few_keys, i % 1000 AS v FROM range(2000000) t(i);
CREATE TABLE b AS SELECT i AS id, i AS plain, CASE WHEN i < 20000 THEN -1 ELSE i END AS one_key,
  CASE WHEN i < 18000 THEN -1 - i % 3 ELSE i END AS few_keys, i % 997 AS v FROM range(2000000) t(i);

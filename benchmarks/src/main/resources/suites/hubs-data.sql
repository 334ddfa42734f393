-- A made-up airline network. Airports get routes in proportion to 1 / (rank + 40). Scale ${scale}.
CREATE MACRO pick(i, salt, bound) AS CAST(hash(i * 64 + salt) % CAST(bound AS UBIGINT) AS INTEGER);
CREATE MACRO by_rank(i, salt, bound) AS CAST(floor(40 * pow(bound / 40.0e0 + 1, pick(i, salt, 1000003) / 1000003.0e0)) - 40 AS INTEGER);
CREATE MACRO letter(n) AS chr(CAST(65 + n % 26 AS INTEGER));
CREATE MACRO code(id) AS letter(id // 676) || letter(id // 26) || letter(id);

CREATE TABLE airports AS SELECT CAST(i AS INTEGER) AS id, 'International Airport ' || i AS name,
  'City ' || i AS city, 'Country ' || by_rank(i, 1, 200) AS country FROM range(7000) t(i);
CREATE TABLE airlines AS SELECT CAST(i AS INTEGER) AS id, 'Airline Number ' || i AS name FROM range(6000) t(i);
CREATE TABLE routes AS SELECT by_rank(i, 2, 550) AS airline_id, code(s) AS src,
  CASE WHEN i % 300 <> 0 THEN s END AS src_id, code(d) AS dst, CASE WHEN i % 301 <> 0 THEN d END AS dst_id
FROM (SELECT i, by_rank(i // 2, 3, 3400) AS s, by_rank(i // 2, 4, 3400) AS d
      FROM range(CAST(100000 * sqrt(${scale}) AS BIGINT)) t(i));

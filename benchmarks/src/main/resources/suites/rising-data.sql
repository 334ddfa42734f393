-- Pipelines in which one row, or one batch, causes `skew` percent of the work. The scale is ignored.
-- The queries add up ids, or the planner would aggregate before the joins and leave no skew.
CREATE MACRO pick(i, salt, bound) AS CAST(hash(i * 64 + salt) % CAST(bound AS UBIGINT) AS BIGINT);
CREATE TABLE step AS SELECT i AS k, pick(i, 1, 10000) AS link, pick(i, 2, 1000) AS v FROM range(10000) t(i);

-- Product skew: each row has 4 matches, but key 0 has `skew` percent of 8 million.
CREATE TABLE probes AS SELECT i AS id, CASE WHEN i = 1000000 THEN 0 ELSE 1 + pick(i, 3, 5000) END AS k FROM range(2000000) t(i);
CREATE TABLE matches AS
  SELECT skew, i AS id, 1 + i // 4 AS k, pick(i, 4, 10000) AS link FROM range(7) s(skew), range(20000) t(i)
  UNION ALL SELECT skew, i, 0, pick(i, 5, 10000) FROM range(7) s(skew), range(480000) t(i) WHERE i < skew * 80000
  ORDER BY skew;

-- Selectivity skew: 16,000 rows pass, evenly spread but for `skew` percent that lie together.
CREATE TABLE events AS SELECT skew, i AS id, pick(i, 6, 4) AS topic,
  CAST(i % 125 = 0 OR i BETWEEN 1000000 AND 999999 + skew * 160 AS INTEGER) AS passes
  FROM range(7) s(skew), range(2000000) t(i) ORDER BY skew, i;
-- Fewer than the events that pass, so that those are the side that probes.
CREATE TABLE readers AS SELECT i % 4 AS topic, pick(i, 7, 10000) AS link FROM range(2000) t(i);

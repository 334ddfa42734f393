-- The data of `sluice demo`. Multiplying by a large prime stands in for chance.
-- Times are seconds of the day.
CREATE TABLE topics AS
SELECT * FROM (VALUES (0, 'cats', 43200), (1, 'food', 14400), (2, 'music', 28800), (3, 'sport', 3600), (4, 'ads', 0))
  AS t (id, name, fresh_for);

CREATE TABLE users AS SELECT n AS id, n * 7919 % 86400 AS online_at FROM range(100000) AS t (n);

-- User 0 is the star: everybody follows them, and one other user.
CREATE TABLE follows AS
SELECT n % 100000 AS follower, CASE WHEN n < 100000 THEN 0 ELSE 1 + n * 104729 % 99999 END AS followed
FROM range(200000) AS t (n);

-- The star's 800 posts lie together, as they would in a file sorted by author.
CREATE TABLE posts AS
SELECT CASE WHEN n < 800 THEN 0 ELSE n / 10 END AS author,
  n * 15485863 % 101 % 5 AS topic, n * 7907 % 86400 AS posted_at
FROM range(1000000) AS t (n) ORDER BY author;

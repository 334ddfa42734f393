-- The data of `sluice demo`. Multiplying by a large prime stands in for chance.
CREATE TABLE topics AS
SELECT * FROM (VALUES (0, 'cats'), (1, 'food'), (2, 'music'), (3, 'sport'), (4, 'travel')) AS t (id, name);

CREATE TABLE users AS SELECT n AS id, n * 7919 % 24 AS online_at FROM range(100000) AS t (n);

-- User 0 is the star: everybody follows them, and one other user.
CREATE TABLE follows AS
SELECT n % 100000 AS follower, CASE WHEN n < 100000 THEN 0 ELSE 1 + n * 104729 % 99999 END AS followed
FROM range(200000) AS t (n);

-- The star's 300 posts lie together, as they would in a file sorted by author.
CREATE TABLE posts AS
SELECT CASE WHEN n < 300 THEN 0 ELSE n / 10 END AS author,
  n * 15485863 % 101 % 5 AS topic, n * 7907 % 19 AS posted_at
FROM range(1000000) AS t (n) ORDER BY author;

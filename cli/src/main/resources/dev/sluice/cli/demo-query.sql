-- How many followers come online while a post is still fresh?
SELECT t.name AS topic, count(*) AS readers
FROM posts p
  JOIN topics t ON t.id = p.topic
  JOIN follows f ON f.followed = p.author
  JOIN users u ON u.id = f.follower
WHERE t.name <> 'ads' AND (u.online_at - p.posted_at + 86400) % 86400 < t.fresh_for
GROUP BY t.name
ORDER BY t.name;

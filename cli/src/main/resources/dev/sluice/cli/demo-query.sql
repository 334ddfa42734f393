-- How many hours does a post wait until a follower comes online?
SELECT t.name AS topic, count(*) AS deliveries,
  round(avg((u.online_at - p.posted_at + 24) % 24), 2) AS hours
FROM posts p
  JOIN topics t ON t.id = p.topic
  JOIN follows f ON f.followed = p.author
  JOIN users u ON u.id = f.follower
GROUP BY t.name
ORDER BY t.name;

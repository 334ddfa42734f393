-- name: product
SELECT sum(mod(p.id + m.id + a.v + b.v + c.v, 97))
FROM probes p JOIN matches m ON p.k = m.k JOIN step a ON a.k = mod(m.link + p.k, 10000)
  JOIN step b ON b.k = mod(a.link + p.k, 10000) JOIN step c ON c.k = mod(b.link + p.k, 10000)
WHERE m.skew = ${skew};

-- name: selectivity
SELECT sum(mod(e.id + a.v + b.v + c.v, 97))
FROM events e JOIN readers r ON e.topic = r.topic JOIN step a ON a.k = mod(r.link + e.id, 10000)
  JOIN step b ON b.k = mod(a.link + e.id, 10000) JOIN step c ON c.k = mod(b.link + e.id, 10000)
WHERE e.skew = ${skew} AND e.passes = 1;

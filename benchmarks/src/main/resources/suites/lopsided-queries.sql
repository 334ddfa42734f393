-- name: no skew
SELECT sum(mod(a.v + b.v, 97)) FROM a JOIN b ON a.plain = b.plain;

-- name: one hot key
SELECT sum(mod(a.v + b.v, 97)) FROM a JOIN b ON a.one_key = b.one_key;

-- name: three hot keys
SELECT sum(mod(a.v + b.v, 97)) FROM a JOIN b ON a.few_keys = b.few_keys;

-- name: skew in the second join
SELECT sum(mod(a.v + b.v + c.v, 97)) FROM a JOIN b ON a.plain = b.plain JOIN b c ON a.one_key = c.one_key;

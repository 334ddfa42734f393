CREATE TABLE points (g INTEGER, x INTEGER, y DOUBLE);
INSERT INTO points VALUES (1, 1, 3), (1, 3, 7), (1, NULL, 9), (2, 5, 1), (3, NULL, NULL);

-- A sample needs two values; a population, one.
SELECT g, var_samp(x), var_pop(x), stddev_pop(x) FROM points GROUP BY g;
--> 1 | 2 | 1 | 1
--> 2 | NULL | 0 | 0
--> 3 | NULL | NULL | NULL

-- Only rows with both values count, and a line needs two different x.
SELECT g, regr_count(y, x), regr_slope(y, x), regr_intercept(y, x), regr_r2(y, x), round(corr(y, x), 9)
FROM points GROUP BY g;
--> 1 | 2 | 2 | 1 | 1 | 1
--> 2 | 1 | NULL | NULL | NULL | NULL
--> 3 | 0 | NULL | NULL | NULL | NULL

SELECT regr_avgx(y, x), regr_avgy(y, x), regr_sxx(y, x), regr_syy(y, x), regr_sxy(y, x),
  covar_pop(y, x), covar_samp(y, x)
FROM points WHERE g = 1;
--> 2 | 5 | 2 | 8 | 4 | 2 | 4

SELECT bool_and(x > 1), bool_or(x > 1), count_if(x > 1), arg_max(g, x), min_by(g, y),
  approx_count_distinct(g)
FROM points;
--> false | true | 2 | 2 | 2 | 3

SELECT bit_and(x), bit_or(x), bit_xor(x), bit_and(x) FILTER (WHERE g = 3) FROM points;
--> 1 | 7 | 7 | NULL

-- The spread of numbers among which is an infinity is NaN, wherever that comes.
SELECT stddev_pop(x), var_samp(x), covar_pop(x, n) FROM (VALUES (1, 1::double), (2, 'Infinity'::double)) t(n, x);
--> NaN | NaN | NaN

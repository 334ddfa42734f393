-- In-memory tables and views move along when a setting needs another engine.
CREATE TABLE t (id INT PRIMARY KEY);
INSERT INTO t FROM range(1000);
SET threads = 3;
SET MEMORYLIMIT TO '0.5GB';
SET scheduler = synchronous;
SELECT count(*) FROM t;
--> 1000

INSERT INTO t VALUES (7);
--! 23000 The table t already has a row with (id) = (7)

SHOW memoryLimit;
--> memoryLimit | 512MB

SET thread = 3;
--! 22023 Unknown setting thread. Did you mean threads?

SET threads = 0;
--! 22023 The setting threads must be a whole number from 1 to 1024, not '0'

SET memoryLimit = lots;
--! 22023 The setting memoryLimit must be a size of at least 1MB, such as 256MB or 4GB, not 'lots'

SET partitioning = 'abj++';
--! 22023 The setting partitioning must be one of auto, grace, tij, abj, abj+, not 'abj++'

SET tempDirectory = '/no/such/folder';
--! 22023 The setting tempDirectory must be a folder that exists, not '/no/such/folder'

SHOW threads;
--> threads | 3

EXPLAIN SELECT count(*) FROM t WHERE id > 5;
--+ Aggregate
--+ home 0-2
--+ Scan t

EXPLAIN ANALYZE SELECT sum(id) FROM t;
--+ Scan t
--+ 1,000

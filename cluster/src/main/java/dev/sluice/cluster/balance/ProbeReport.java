package dev.sluice.cluster.balance;

import java.util.List;
import java.util.Set;

/**
 * What a node says after probing some slot ranges.
 *
 * @param pairs for each bucket, the pairs that were found; empty unless they were asked for
 * @param nanos the time spent probing, with everything downstream of the join
 * @param copied the buckets whose build rows the node has kept
 * @param freeBytes the memory that it could give to further build rows
 */
public record ProbeReport(List<Long> pairs, long nanos, Set<Integer> copied, long freeBytes) {}

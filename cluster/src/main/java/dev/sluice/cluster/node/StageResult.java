package dev.sluice.cluster.node;

import dev.sluice.cluster.exchange.BucketCounts;
import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.runtime.profile.Profile;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a stage did on one node.
 *
 * @param counts the rows that it left there; null for the last stage
 * @param received by the id of the exchange
 * @param operators by node id, if profiling was asked for, as are the workers' timelines
 */
public record StageResult(
    @Nullable BucketCounts counts,
    Map<Integer, Traffic> received,
    long nanos,
    Map<Integer, Profile.Node> operators,
    List<Profile.Timeline> workers) {}

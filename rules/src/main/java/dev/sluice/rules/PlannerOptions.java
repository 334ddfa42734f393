package dev.sluice.rules;

import dev.sluice.runtime.table.Statistics;

/**
 * What a plan depends on besides the query.
 *
 * @param workers how many workers the homes are drawn from
 * @param checkCancelled polled at each small piece of work, so that its calls also measure planning
 *     without a clock; it throws to stop
 * @param disjointHomes whether independent segments start on different workers, or each on all
 */
public record PlannerOptions(
    int workers, Statistics statistics, Runnable checkCancelled, boolean disjointHomes) {}

package dev.sluice.runtime.plan;

import java.util.List;

/**
 * A maximal pipeline: a sink, and the nodes below it down to a source. A source is a scan, a list
 * of values or another segment's sink; below a union there are several, which run in turn.
 *
 * @param id the segment's position in its plan
 * @param after the segments that must end before this one starts
 */
public record Segment(int id, PlanNode.Sink sink, List<Integer> after, Home home) {}

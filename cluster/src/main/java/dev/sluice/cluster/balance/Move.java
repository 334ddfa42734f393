package dev.sluice.cluster.balance;

/** A decision to have another node do the first slots of what one node has left of a bucket. */
public record Move(SlotRange range, int from, int to, double work) {}

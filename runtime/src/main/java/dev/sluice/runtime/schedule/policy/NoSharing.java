package dev.sluice.runtime.schedule.policy;

/** Synchronous pipelining: a worker carries each piece of the source through every operator. */
final class NoSharing implements Sharing {}

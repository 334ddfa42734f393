package dev.sluice.runtime.schedule.policy;

/** Synchronous pipelining: a worker carries each trigger of the source through every operator. */
final class NoSharing implements SharingPolicy {}

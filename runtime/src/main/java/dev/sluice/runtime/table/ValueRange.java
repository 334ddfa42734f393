package dev.sluice.runtime.table;

/**
 * Bounds on the words of the values that are not NULL, for a type that {@link Type#isPlain}. If
 * {@code min > max}, all are NULL.
 */
public record ValueRange(long min, long max) {}

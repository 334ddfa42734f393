package dev.sluice.cluster.balance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a node has yet to do of one bucket, as migration and stealing see it.
 *
 * @param work the estimated nanoseconds of probing the slot range
 * @param copyCost the nanoseconds of bringing the bucket's build rows to another node
 * @param bytes the memory that they take there
 * @param divisible whether several nodes may probe the bucket; not if its unmatched rows matter
 */
public record HashLine(
    SlotRange range, double work, double copyCost, long bytes, boolean divisible) {
  static double total(List<HashLine> lines) {
    return lines.stream().mapToDouble(HashLine::work).sum();
  }

  /** As much of the line as takes at most so long, or null if none of it does. */
  @Nullable HashLine upTo(double limit) {
    if (work <= limit) {
      return this;
    }
    int slots = divisible ? (int) (range.slots() * limit / work) : 0;
    return slots <= 0
        ? null
        : new HashLine(range.first(slots), work * slots / range.slots(), copyCost, bytes, true);
  }

  /** What is left of the line after its first part; perhaps no slots at all. */
  HashLine without(HashLine first) {
    return new HashLine(range.without(first.range), work - first.work, copyCost, bytes, divisible);
  }
}

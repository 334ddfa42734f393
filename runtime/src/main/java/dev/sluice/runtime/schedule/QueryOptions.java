package dev.sluice.runtime.schedule;

import dev.sluice.runtime.schedule.policy.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to run one query.
 *
 * @param parameters as {@link Values} has them
 * @param timeout how long it may take; zero for no limit
 * @param profiling whether to record where the time goes
 * @param now when the statement began
 */
public record QueryOptions(
    Policy scheduler,
    int batchRows,
    Path tempDirectory,
    List<@Nullable Object> parameters,
    Duration timeout,
    boolean profiling,
    Instant now) {
  public static final int DEFAULT_BATCH_ROWS = 1024;

  private static final int COLUMNS_IN_FLIGHT = 512;

  /** For a statement that begins now. */
  public QueryOptions(
      Policy scheduler,
      int batchRows,
      Path tempDirectory,
      List<@Nullable Object> parameters,
      Duration timeout,
      boolean profiling) {
    this(scheduler, batchRows, tempDirectory, parameters, timeout, profiling, Instant.now());
  }

  /** The given scheduler and batch size, and nothing special otherwise. */
  public static QueryOptions of(Policy scheduler, int batchRows) {
    Path temp = Path.of(System.getProperty("java.io.tmpdir"));
    return new QueryOptions(scheduler, batchRows, temp, List.of(), Duration.ZERO, false);
  }

  /** The batch size, cut down if that is needed to leave each worker room for its columns. */
  public int batchRowsFor(long memoryLimit, int workers) {
    long affordable = memoryLimit / (8L * COLUMNS_IN_FLIGHT * workers);
    return (int) Math.min(batchRows, Math.max(16, affordable));
  }

  public QueryOptions profiled() {
    return new QueryOptions(scheduler, batchRows, tempDirectory, parameters, timeout, true, now);
  }
}

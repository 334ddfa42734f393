package dev.sluice.runtime.schedule;

import dev.sluice.runtime.schedule.policy.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to run one query.
 *
 * @param parameters as {@link Values} has them
 * @param timeout how long it may take; zero for no limit
 * @param profiling whether to record where the time goes
 */
public record QueryOptions(
    Policy scheduler,
    int batchRows,
    Path tempDirectory,
    List<@Nullable Object> parameters,
    Duration timeout,
    boolean profiling) {
  public static final int DEFAULT_BATCH_ROWS = 1024;

  /** The given scheduler and batch size, and nothing special otherwise. */
  public static QueryOptions of(Policy scheduler, int batchRows) {
    Path temp = Path.of(System.getProperty("java.io.tmpdir"));
    return new QueryOptions(scheduler, batchRows, temp, List.of(), Duration.ZERO, false);
  }

  public QueryOptions profiled() {
    return new QueryOptions(scheduler, batchRows, tempDirectory, parameters, timeout, true);
  }
}

package dev.sluice.cluster.node;

import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.schedule.policy.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link QueryOptions} that all nodes share. Each has a temporary directory of its own. */
public record RunOptions(
    Policy scheduler,
    int batchRows,
    List<@Nullable Object> parameters,
    boolean profiling,
    Instant now) {
  public static RunOptions of(QueryOptions options) {
    return new RunOptions(
        options.scheduler(),
        options.batchRows(),
        options.parameters(),
        options.profiling(),
        options.now());
  }

  QueryOptions here(Path tempDirectory) {
    return new QueryOptions(
        scheduler, batchRows, tempDirectory, parameters, Duration.ZERO, profiling, now);
  }
}

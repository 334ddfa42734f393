package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.member.Membership;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.node.StageRun;
import dev.sluice.cluster.node.Waiting;
import dev.sluice.rules.PlannedQuery;
import dev.sluice.runtime.RowStream;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.vector.Batch;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A query on the cluster, as its client sees it.
 *
 * <p>The last stage runs on the coordinator, and starts only when all its input is there. So a node
 * can only be lost before the client has seen a row, and the query is then simply run again.
 */
final class ClusterQuery implements RowStream {
  private static final int MAX_ATTEMPTS = 3;

  private final Coordinator coordinator;
  private final PlannedQuery plan;
  private final QueryOptions options;
  private final ClusterSettings settings;

  /** Completes, with the reason, when the client no longer wants the query. */
  private final CompletableFuture<SluiceException> stopped = new CompletableFuture<>();

  private final CompletableFuture<StageRun> last;
  private volatile @Nullable Attempt attempt;
  private volatile @Nullable Profile profile;

  ClusterQuery(
      Coordinator coordinator, PlannedQuery plan, QueryOptions options, ClusterSettings settings) {
    this.coordinator = coordinator;
    this.plan = plan;
    this.options = options;
    this.settings = settings;
    if (!options.timeout().isZero()) {
      stopped.completeOnTimeout(
          SluiceException.timedOut(options.timeout()),
          options.timeout().toNanos(),
          TimeUnit.NANOSECONDS);
    }
    last = CompletableFuture.supplyAsync(this::runUpToLastStage, coordinator.threads());
  }

  @Override
  public @Nullable Batch next() {
    try {
      StageRun run = Waiting.forOne(last);
      Batch batch = run.query().next();
      if (batch == null && options.profiling() && profile == null) {
        profile = Objects.requireNonNull(attempt).profile(run.result());
      }
      return batch;
    } catch (SluiceException e) {
      throw stopped.getNow(e);
    }
  }

  @Override
  public void cancel() {
    stopped.complete(SluiceException.cancelled());
  }

  @Override
  public double progress() {
    Attempt current = attempt;
    return current == null ? 0 : current.progress();
  }

  @Override
  public @Nullable Profile profile() {
    return profile;
  }

  @Override
  public void close() {
    cancel();
    StageRun run = last.exceptionally(failure -> null).join();
    if (run != null) {
      run.close();
    }
  }

  private StageRun runUpToLastStage() {
    for (int tries = 1; ; tries++) {
      Roster roster = coordinator.membership().roster();
      Attempt current = new Attempt(coordinator, roster, plan, options, settings);
      attempt = current;
      stopped.thenAccept(current::stop);
      try {
        return current.runUpToLastStage();
      } catch (RuntimeException | Error e) {
        SluiceException failure = current.stop(Waiting.cause(e));
        boolean lost = failure.code() == ErrorCode.NODE_LOST;
        if (!lost || tries == MAX_ATTEMPTS || !awaitDeparture(roster)) {
          throw failure;
        }
      }
    }
  }

  /** Waits until the cluster agrees that one of these nodes has gone; false if it does not. */
  private boolean awaitDeparture(Roster roster) {
    long deadline = System.nanoTime() + Membership.DETECTION_TIME.toNanos();
    while (coordinator.membership().peers().containsAll(roster.peers())) {
      if (stopped.isDone() || System.nanoTime() > deadline) {
        return false;
      }
      LockSupport.parkNanos(10_000_000);
    }
    return !stopped.isDone();
  }
}

package dev.sluice.cluster.node;

import dev.sluice.cluster.balance.ProbeReport;
import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.cluster.member.Peer;
import dev.sluice.cluster.member.Roster;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a coordinator asks of a node about one query. None waits for a later request, so they cannot
 * run out of threads for each other.
 *
 * @param <R> the reply
 */
public sealed interface Request<R> {
  /** The reply of a request that has nothing to say. */
  record Done() {}

  /** The reply of a request that failed. */
  record Failure(ErrorCode code, String message) {}

  /**
   * A request with the query that it is about.
   *
   * @param opening is sent along until the node has answered once, which saves a call
   */
  record Envelope(UUID query, @Nullable Opening opening, Request<?> request) {}

  /**
   * What a node must know of a query before anything else.
   *
   * @param stages the stages that run everywhere, as {@link Wire} wrote them
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Opening(Peer coordinator, Roster roster, RunOptions options, byte[] stages) {}

  /** Asks how much memory the queries on the node hold. */
  record Reserved() implements Request<Long> {}

  /** Fetches a stage's input and runs it to its end. */
  record Run(int stage) implements Request<StageResult> {}

  /** Starts a stage that a partitioned join feeds. */
  record Start(int stage, boolean relocated) implements Request<Done> {}

  /** Has such a stage join some slot ranges, counting their pairs if they are a sample. */
  record Probe(int stage, List<SlotRange> ranges, boolean sample) implements Request<ProbeReport> {}

  /** Tells such a stage that no more slot ranges come, and waits for its end. */
  record Finish(int stage) implements Request<StageResult> {}

  /** Brings slot ranges of an ended stage's rows here, for the first move of TIJ or ABJ. */
  record Relocate(int stage, List<Type> types, List<Integer> keys, List<SlotRange> ranges)
      implements Request<Traffic> {}

  /** Frees the rows of a stage that nothing will read again. */
  record Drop(int stage) implements Request<Done> {}

  /** Stops the query, and frees all that it holds. */
  record Release() implements Request<Done> {}
}

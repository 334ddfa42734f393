package dev.sluice.cluster.node;

import dev.sluice.cluster.balance.PartitionTuning;
import dev.sluice.cluster.balance.ProbeReport;
import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.cluster.exchange.BucketStore;
import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.cluster.plan.Stage;
import dev.sluice.runtime.Query;
import dev.sluice.runtime.bucket.RowStore;
import dev.sluice.runtime.operator.Emitter;
import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One stage on one node: an ordinary query of the engine, whose exchanges it supplies. */
public final class StageRun implements AutoCloseable {
  private final NodeQuery owner;
  private final boolean relocated;
  private final PlanNode.@Nullable PartitionedJoin joined;
  private final @Nullable BucketJoin join;
  private final Map<Integer, RowStore> inputs = new HashMap<>();
  private final Map<Integer, Traffic> received = new ConcurrentHashMap<>();
  private final long started;
  private final Query query;
  private final CompletableFuture<StageResult> result = new CompletableFuture<>();
  private volatile @Nullable BucketStore output;
  private boolean closed;

  StageRun(NodeQuery owner, Stage stage, boolean relocated) {
    this.owner = owner;
    this.relocated = relocated;
    joined = stage.join();
    join = joined == null ? null : new BucketJoin(joined.join());
    for (PlanNode.Exchange exchange : stage.exchanges()) {
      if (exchange instanceof PlanNode.Receive receive) {
        inputs.put(receive.id(), receive(receive));
      }
    }
    started = System.nanoTime();
    query = owner.run(stage, this::create);
  }

  /** The rows, for the stage that gives the result. */
  public Query query() {
    return query;
  }

  /** What the stage did, once it has ended. */
  public StageResult result() {
    BucketStore store = output;
    Profile profile = query.profile();
    return new StageResult(
        store == null ? null : store.counts(),
        Map.copyOf(received),
        System.nanoTime() - started,
        profile == null ? Map.of() : profile.nodes(),
        profile == null ? List.of() : profile.workers());
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      query.close();
      inputs.values().forEach(RowStore::close);
      owner.leave();
    }
  }

  StageResult runToEnd() {
    try {
      query.next();
      return result();
    } finally {
      close();
    }
  }

  StageRun inBackground() {
    result.completeAsync(this::runToEnd, owner.resources().threads());
    return this;
  }

  /** Fetches and joins some slot ranges. A stage that has all the rows it needs ignores them. */
  ProbeReport probe(Request.Probe request) {
    PlanNode.PartitionedJoin spec = Objects.requireNonNull(joined);
    BucketJoin operator = Objects.requireNonNull(join);
    operator.startCounting(request.sample());
    for (BucketJoin.Job job : operator.divide(request.ranges())) {
      if (result.isDone()) {
        break;
      }
      List<SlotRange> buckets = job.bucketsToBuild().stream().map(SlotRange::whole).toList();
      try (RowStore build = fetch(spec.buildStage(), spec.join().build().types(), buckets);
          RowStore probe = fetch(spec.probeStage(), spec.join().probe().types(), job.ranges())) {
        Waiting.forOne(CompletableFuture.anyOf(operator.submit(job, build, probe), result));
      }
    }
    if (result.isDone()) {
      Waiting.forOne(result);
    }
    return operator.report(owner.resources().engine().memory().unreservedBytes() / 4);
  }

  StageResult finish() {
    Objects.requireNonNull(join).end();
    return Waiting.forOne(result);
  }

  private Operator create(PlanNode.Exchange exchange, OperatorContext context) {
    if (exchange instanceof PlanNode.Send send) {
      BucketStore store = owner.newStore(send);
      output = store;
      return store;
    }
    if (exchange instanceof PlanNode.Receive receive) {
      return new Emitter(Objects.requireNonNull(inputs.get(receive.id())).source());
    }
    return Objects.requireNonNull(join).in(context);
  }

  private RowStore receive(PlanNode.Receive receive) {
    List<Integer> from = new ArrayList<>(owner.holders(receive.stage(), false));
    List<SlotRange> ranges = List.of(SlotRange.whole(0));
    if (receive.delivery() == PlanNode.Delivery.OWN) {
      from.retainAll(List.of(owner.self()));
    } else if (receive.delivery() == PlanNode.Delivery.BUCKETS) {
      ranges =
          PartitionTuning.staticBuckets(owner.self(), owner.nodes(), BucketStore.SCHEME.buckets());
    }
    return fetch(receive.id(), receive.stage(), false, receive.types(), ranges, from);
  }

  /** Fetches one side of the partitioned join. */
  private RowStore fetch(int stage, List<Type> types, List<SlotRange> ranges) {
    List<Integer> from = ranges.isEmpty() ? List.of() : owner.holders(stage, relocated);
    return fetch(Objects.requireNonNull(joined).id(), stage, relocated, types, ranges, from);
  }

  private RowStore fetch(
      int exchange,
      int stage,
      boolean moved,
      List<Type> types,
      List<SlotRange> ranges,
      List<Integer> from) {
    RowStore rows = new RowStore(owner.newContext(owner.nodes(), owner.batchRows()), types);
    received.merge(exchange, owner.fetch(stage, moved, ranges, from, rows::add), Traffic::plus);
    return rows;
  }
}

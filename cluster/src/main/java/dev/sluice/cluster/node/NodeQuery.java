package dev.sluice.cluster.node;

import dev.sluice.cluster.balance.SlotRange;
import dev.sluice.cluster.exchange.BucketStore;
import dev.sluice.cluster.exchange.FetchRequest;
import dev.sluice.cluster.exchange.Traffic;
import dev.sluice.cluster.member.Peer;
import dev.sluice.cluster.plan.Stage;
import dev.sluice.cluster.plan.StagedPlan;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.Exchanges;
import dev.sluice.runtime.Query;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.QueryPlan;
import dev.sluice.runtime.plan.Segments;
import dev.sluice.runtime.schedule.QueryOptions;
import dev.sluice.runtime.spill.SpillSpace;
import dev.sluice.runtime.vector.Batch;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One query on one node: the rows that its stages left here, and the stages that are running.
 *
 * <p>Requests, transfers and stages use its memory from many threads. Releasing the query only
 * tells them to stop; the last of them to leave frees the memory.
 */
public final class NodeQuery {
  private record StoreId(int stage, boolean relocated) {}

  private final UUID id;
  private final Request.Opening open;
  private final int self;
  private final Node.Resources resources;
  private final QueryOptions options;
  private final Reservation memory;
  private final SpillSpace spill;
  private final Map<Integer, Stage> stages = new ConcurrentHashMap<>();
  private final Map<Integer, QueryPlan.Note> notes = new ConcurrentHashMap<>();
  private final Map<StoreId, BucketStore> stores = new ConcurrentHashMap<>();
  private final Map<Integer, StageRun> joining = new ConcurrentHashMap<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();

  /** One for each user, and one until the query is released. */
  private final AtomicInteger users = new AtomicInteger(1);

  NodeQuery(UUID id, Request.Opening open, StagedPlan plan, int self, Node.Resources resources) {
    this.id = id;
    this.open = open;
    this.self = self;
    this.resources = resources;
    this.options = open.options().here(resources.tempDirectory());
    this.memory = resources.engine().memory().reserve("Exchange");
    this.spill = new SpillSpace(resources.tempDirectory());
    add(plan);
  }

  /** Adds stages. The coordinator adds its own this way, which no other node could be sent. */
  public void add(StagedPlan plan) {
    plan.stages().forEach(stage -> stages.putIfAbsent(stage.id(), stage));
    notes.putAll(plan.notes());
  }

  /** Fetches a stage's input and starts it. The caller closes the run. */
  public StageRun start(int stage, boolean relocated) {
    enter();
    try {
      return new StageRun(this, Objects.requireNonNull(stages.get(stage)), relocated);
    } catch (RuntimeException | Error e) {
      leave();
      throw e;
    }
  }

  /** Lends a store to a transfer. */
  public void lend(FetchRequest wanted, BiConsumer<BucketStore, Reservation> reader) {
    enter();
    try (Reservation part = memory.newPart()) {
      reader.accept(store(wanted.stage(), wanted.relocated()), part);
    } finally {
      leave();
    }
  }

  Object handle(Request<?> request) {
    enter();
    try {
      if (request instanceof Request.Run run) {
        return start(run.stage(), false).runToEnd();
      } else if (request instanceof Request.Start start) {
        joining.put(start.stage(), start(start.stage(), start.relocated()).inBackground());
      } else if (request instanceof Request.Probe probe) {
        return Objects.requireNonNull(joining.get(probe.stage())).probe(probe);
      } else if (request instanceof Request.Finish finish) {
        return Objects.requireNonNull(joining.remove(finish.stage())).finish();
      } else if (request instanceof Request.Relocate relocate) {
        return relocate(relocate);
      } else {
        drop(new StoreId(((Request.Drop) request).stage(), false));
        drop(new StoreId(((Request.Drop) request).stage(), true));
      }
      return new Request.Done();
    } finally {
      leave();
    }
  }

  void release() {
    if (released.complete(true)) {
      leave();
    }
  }

  Peer coordinator() {
    return open.coordinator();
  }

  Node.Resources resources() {
    return resources;
  }

  CompletableFuture<Boolean> released() {
    return released;
  }

  int nodes() {
    return open.roster().size();
  }

  int self() {
    return self;
  }

  Query run(Stage stage, Exchanges exchanges) {
    Engine engine = resources.engine();
    QueryPlan plan = new QueryPlan(Segments.of(stage.root(), engine.threads()), notes);
    Query query = engine.start(plan, options, new SpillSpace(options.tempDirectory()), exchanges);
    released.thenRun(query::cancel);
    return query;
  }

  /** A context, with memory of its own, for rows that outlive one run of the engine. */
  OperatorContext newContext(int writers, int batchRows) {
    return new OperatorContext(
        writers, batchRows, memory.newPart(), spill, options.parameters(), options.now(), false);
  }

  int batchRows() {
    return options.batchRowsFor(memory.poolLimit(), resources.engine().threads());
  }

  BucketStore newStore(PlanNode.Send send) {
    BucketStore store =
        new BucketStore(send.types(), send.keys(), newContext(resources.engine().threads(), 1));
    stores.put(new StoreId(send.stage(), false), store);
    return store;
  }

  /** The nodes that hold rows of a stage. A node knows of each stage that runs everywhere. */
  List<Integer> holders(int stage, boolean relocated) {
    Stage known = stages.get(stage);
    return relocated || (known != null && known.everywhere())
        ? IntStream.range(0, nodes()).boxed().toList()
        : List.of(open.roster().peers().indexOf(open.coordinator()));
  }

  /**
   * Gets slot ranges of a stage's rows from some nodes at once, and returns when all have ended.
   *
   * @param rows takes each batch, with the number of the node that it came from
   */
  Traffic fetch(
      int stage,
      boolean relocated,
      List<SlotRange> ranges,
      List<Integer> from,
      BiConsumer<Integer, Batch> rows) {
    FetchRequest wanted = new FetchRequest(id, stage, relocated, ranges);
    List<CompletableFuture<Traffic>> transfers =
        from.stream()
            .map(
                node ->
                    CompletableFuture.supplyAsync(
                        () -> fetch(wanted, node, batch -> rows.accept(node, batch)),
                        resources.threads()))
            .toList();
    return Waiting.forAll(transfers).stream().reduce(Traffic.NONE, Traffic::plus);
  }

  void leave() {
    if (users.decrementAndGet() == 0) {
      memory.close();
      spill.close();
    }
  }

  private void enter() {
    if (released.isDone() || users.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw SluiceException.cancelled();
    }
  }

  private Traffic fetch(FetchRequest wanted, int node, Consumer<Batch> rows) {
    if (node != self) {
      try (Reservation part = memory.newPart()) {
        return resources
            .fetcher()
            .fetch(open.roster().peers().get(node), wanted, part, released, rows);
      }
    }
    store(wanted.stage(), wanted.relocated())
        .read(
            wanted.ranges(),
            batch -> {
              if (released.isDone()) {
                throw SluiceException.cancelled();
              }
              rows.accept(batch);
            });
    return Traffic.NONE;
  }

  private Traffic relocate(Request.Relocate request) {
    int stage = request.stage();
    BucketStore store = new BucketStore(request.types(), request.keys(), newContext(nodes(), 1));
    stores.put(new StoreId(stage, true), store);
    Traffic traffic = fetch(stage, false, request.ranges(), holders(stage, false), store::add);
    store.flush();
    return traffic;
  }

  private BucketStore store(int stage, boolean relocated) {
    return Objects.requireNonNull(stores.get(new StoreId(stage, relocated)));
  }

  private void drop(StoreId store) {
    BucketStore dropped = stores.remove(store);
    if (dropped != null) {
      dropped.close();
    }
  }
}

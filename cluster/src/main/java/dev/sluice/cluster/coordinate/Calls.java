package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.member.NodeLost;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.node.NodeQuery;
import dev.sluice.cluster.node.Request;
import dev.sluice.cluster.node.Waiting;
import dev.sluice.cluster.node.Wire;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The requests of one attempt at a query. The first failure of any of them ends them all. */
final class Calls {
  private final UUID query = UUID.randomUUID();
  private final Coordinator coordinator;
  private final Roster roster;
  private final int self;
  private final CompletableFuture<SluiceException> failure = new CompletableFuture<>();

  Calls(Coordinator coordinator, Roster roster) {
    this.coordinator = coordinator;
    this.roster = roster;
    this.self = roster.peers().indexOf(coordinator.membership().self());
  }

  int nodes() {
    return roster.size();
  }

  int self() {
    return self;
  }

  /** The query's state on this node. */
  NodeQuery local() {
    return coordinator.node().query(query);
  }

  /** Opens the query on all nodes, and sees to it that each is released when the attempt stops. */
  List<Long> open(Request.Open request) {
    List<CompletableFuture<Long>> opening = new ArrayList<>();
    for (int node = 0; node < nodes(); node++) {
      int target = node;
      CompletableFuture<Long> opened = send(target, request);
      opening.add(opened);
      // Never before the node has opened it, or the release would find nothing to free.
      failure.thenRun(() -> opened.whenComplete((done, error) -> release(target)));
    }
    return await(opening);
  }

  /** Ends the attempt, and returns the reason that came first. */
  SluiceException stop(SluiceException reason) {
    failure.complete(reason);
    return failure.join();
  }

  <R> R ask(int node, Request<R> request) {
    return await(List.of(send(node, request))).get(0);
  }

  /** Sends each node its request, and waits for all the replies. */
  <R> List<R> askAll(IntFunction<Request<R>> requests) {
    return await(IntStream.range(0, nodes()).mapToObj(n -> send(n, requests.apply(n))).toList());
  }

  /** Runs an action for each node at once, and waits for all. */
  void forEachNode(IntConsumer action) {
    await(
        IntStream.range(0, nodes())
            .mapToObj(
                node ->
                    CompletableFuture.runAsync(() -> action.accept(node), coordinator.threads()))
            .toList());
  }

  /** The results, or the attempt's first failure as soon as there is one. */
  <R> List<R> await(List<CompletableFuture<R>> futures) {
    for (CompletableFuture<R> future : futures) {
      future.whenComplete(
          (value, error) -> {
            if (error != null) {
              stop(Waiting.cause(error));
            }
          });
    }
    CompletableFuture<?> all = CompletableFuture.allOf(futures.toArray(CompletableFuture[]::new));
    Throwable error = CompletableFuture.anyOf(all, failure).handle((value, e) -> e).join();
    if (error != null || failure.isDone()) {
      throw error != null ? stop(Waiting.cause(error)) : failure.join();
    }
    return Waiting.forAll(futures);
  }

  /** Sends a request whose reply does not matter, or whose failure the caller looks at. */
  @SuppressWarnings("unchecked")
  <R> CompletableFuture<R> send(int node, Request<R> request) {
    if (node == self) {
      return CompletableFuture.supplyAsync(
          () -> (R) coordinator.node().handle(query, request), coordinator.threads());
    }
    byte[] message = Wire.write(new Request.Envelope(query, request));
    return coordinator
        .membership()
        .call(roster.peers().get(node), message, request instanceof Request.Release)
        .thenApply(
            bytes -> {
              Object reply = Wire.read(bytes);
              if (reply instanceof Request.Failure failed) {
                throw NodeLost.orFailure(roster.peers().get(node), failed.code(), failed.message());
              }
              return (R) reply;
            });
  }

  private void release(int node) {
    if (node == self) {
      coordinator.node().handle(query, new Request.Release());
    } else {
      send(node, new Request.Release());
    }
  }
}

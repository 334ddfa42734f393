package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.member.NodeLost;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.node.NodeQuery;
import dev.sluice.cluster.node.Request;
import dev.sluice.cluster.node.Waiting;
import dev.sluice.cluster.node.Wire;
import dev.sluice.runtime.error.SluiceException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The requests of one attempt at a query. The first failure of any of them ends them all. */
final class NodeCalls {
  private final UUID query = UUID.randomUUID();
  private final Coordinator coordinator;
  private final Request.Opening opening;
  private final Roster roster;
  private final Set<Integer> opened = ConcurrentHashMap.newKeySet();
  private final int self;
  private final CompletableFuture<SluiceException> failure = new CompletableFuture<>();

  NodeCalls(Coordinator coordinator, Request.Opening opening) {
    this.coordinator = coordinator;
    this.opening = opening;
    this.roster = opening.roster();
    this.self = roster.peers().indexOf(opening.coordinator());
  }

  int nodes() {
    return roster.size();
  }

  int self() {
    return self;
  }

  /** The query's state on this node. */
  NodeQuery local() {
    return coordinator.node().open(query, opening);
  }

  /** Ends the attempt on all nodes, and returns the reason that came first. */
  SluiceException stop(SluiceException reason) {
    if (failure.complete(reason)) {
      IntStream.range(0, nodes()).forEach(this::release);
    }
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
      return CompletableFuture.supplyAsync(() -> (R) handleHere(request), coordinator.threads());
    }
    boolean release = request instanceof Request.Release;
    boolean opens = !release && !opened.contains(node);
    byte[] message = Wire.write(new Request.Envelope(query, opens ? opening : null, request));
    return coordinator
        .membership()
        .call(roster.peers().get(node), message, release)
        .thenApply(
            bytes -> {
              Object reply = Wire.read(bytes);
              if (reply instanceof Request.Failure failed) {
                throw NodeLost.orFailure(roster.peers().get(node), failed.code(), failed.message());
              }
              opened.add(node);
              return (R) reply;
            });
  }

  private Object handleHere(Request<?> request) {
    local();
    return coordinator.node().handle(query, request);
  }

  private void release(int node) {
    if (node == self) {
      coordinator.node().handle(query, new Request.Release());
    } else {
      send(node, new Request.Release());
    }
  }
}

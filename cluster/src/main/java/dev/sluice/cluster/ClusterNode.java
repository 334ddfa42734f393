package dev.sluice.cluster;

import dev.sluice.adapter.session.Session;
import dev.sluice.cluster.coordinate.Coordinator;
import dev.sluice.cluster.exchange.RowFetcher;
import dev.sluice.cluster.exchange.RowServer;
import dev.sluice.cluster.member.Endpoint;
import dev.sluice.cluster.member.Membership;
import dev.sluice.cluster.node.Node;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.memory.unsafe.UnsafeAllocationManager;

/**
 * Makes an engine part of a cluster: its queries may use the other nodes, and theirs may use it.
 */
public final class ClusterNode implements AutoCloseable {
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "sluice-cluster");
            thread.setDaemon(true);
            return thread;
          });

  /** What has been started, the newest first. */
  private final Deque<Runnable> started = new ArrayDeque<>();

  private final Membership membership;

  /** Joins the cluster with the engine and the folder of a session, which must stay open. */
  public ClusterNode(Session session, Endpoint at) {
    try {
      started.push(threads::shutdown);
      // Messages in flight only, which back-pressure keeps to a few for each transfer.
      BufferAllocator allocator =
          new RootAllocator(
              RootAllocator.configBuilder()
                  .allocationManagerFactory(UnsafeAllocationManager.FACTORY)
                  .build());
      RowFetcher fetcher = new RowFetcher(allocator, at.keys());
      started.push(fetcher::close);
      Path temp = Path.of(session.settings().get("tempDirectory"));
      String address = at.host() + ":" + at.port();
      Node node =
          new Node(
              new Node.Resources(
                  session.engine(), session.catalog(), temp, fetcher, threads, address));
      RowServer server =
          new RowServer(
              at,
              allocator,
              threads,
              (wanted, reader) -> node.query(wanted.query()).lend(wanted, reader));
      started.push(server::close);
      started.push(node::close);
      Path work = Files.createTempDirectory(Files.createDirectories(temp), "sluice-cluster");
      started.push(() -> delete(work));
      membership = new Membership(at, work, node::handle);
      started.push(membership::close);
      membership.onDeparture(() -> threads.execute(() -> forgetDeparted(node, fetcher)));

      session.runQueriesWith(new Coordinator(session.engine(), membership, node, threads));
    } catch (IOException e) {
      close();
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT, "Cannot start the cluster node: " + e.getMessage(), e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    while (!started.isEmpty()) {
      started.pop().run();
    }
  }

  private void forgetDeparted(Node node, RowFetcher fetcher) {
    node.keepOnly(membership.peers());
    fetcher.keepOnly(membership.peers());
  }

  private static void delete(Path directory) {
    try (Stream<Path> files = Files.walk(directory)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

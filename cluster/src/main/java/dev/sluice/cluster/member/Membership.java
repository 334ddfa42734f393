package dev.sluice.cluster.member;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteCompute;
import org.apache.ignite.IgniteException;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.affinity.Affinity;
import org.apache.ignite.cluster.ClusterNode;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.events.EventType;
import org.apache.ignite.lang.IgniteCallable;
import org.apache.ignite.resources.IgniteInstanceResource;
import org.jspecify.annotations.Nullable;

/** This node's place in the cluster. */
public final class Membership implements AutoCloseable {
  /** The longest that the others may take to notice that a node has gone. */
  public static final Duration DETECTION_TIME =
      Duration.ofMillis(2 * IgniteSettings.FAILURE_DETECTION_MILLIS);

  private static final String HOST = "sluice.host";
  private static final String PORT = "sluice.port";
  private static final String FLIGHT_PORT = "sluice.flightPort";

  /** What answers calls, by the name of its node. It is set before the node can be called. */
  private static final Map<String, UnaryOperator<byte[]>> HANDLERS = new ConcurrentHashMap<>();

  /** The one job that nodes run for each other. */
  private static final class Call implements IgniteCallable<byte[]> {
    private static final long serialVersionUID = 1;

    private final byte[] request;
    @IgniteInstanceResource private transient @Nullable Ignite ignite;

    Call(byte[] request) {
      this.request = request;
    }

    @Override
    public byte[] call() {
      return Objects.requireNonNull(HANDLERS.get(Objects.requireNonNull(ignite).name()))
          .apply(request);
    }
  }

  private final Ignite ignite;
  private @Nullable Roster roster;

  /** Joins the cluster, or founds it if no peer answers. */
  public Membership(Endpoint at, Path workDirectory, UnaryOperator<byte[]> handler) {
    IgniteConfiguration settings = IgniteSettings.of(at, workDirectory);
    settings.setUserAttributes(
        Map.of(HOST, at.host(), PORT, at.port(), FLIGHT_PORT, at.flightPort()));
    HANDLERS.put(settings.getIgniteInstanceName(), handler);
    try {
      ignite = Ignition.start(settings);
    } catch (IgniteException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT,
          "Cannot join the cluster from %s:%d: %s"
              .formatted(at.host(), at.port(), cause.getMessage()),
          e);
    }
  }

  public Peer self() {
    return peer(ignite.cluster().localNode());
  }

  public List<Peer> peers() {
    return ignite.cluster().forServers().nodes().stream()
        .map(Membership::peer)
        .sorted(Comparator.comparing(Peer::host).thenComparing(Peer::port))
        .toList();
  }

  /** The nodes that are up, and what each owns. */
  public synchronized Roster roster() {
    List<Peer> peers = peers();
    if (roster != null && roster.peers().equals(peers)) {
      return roster;
    }
    List<UUID> ids = peers.stream().map(Peer::id).toList();
    Affinity<Object> affinity = ignite.affinity(IgniteSettings.OWNERSHIP);
    int[] owners = new int[Roster.PARTITIONS];
    Arrays.setAll(owners, p -> ids.indexOf(affinity.mapPartitionToNode(p).id()));
    boolean settled =
        Arrays.stream(owners).allMatch(owner -> owner >= 0)
            && Arrays.stream(owners).distinct().count() == ids.size();
    // Just after a node has left, its partitions may not have new owners yet.
    Arrays.setAll(owners, p -> owners[p] >= 0 ? owners[p] : p % ids.size());
    Roster current = Roster.even(peers, owners);
    roster = settled ? current : null;
    return current;
  }

  /** Has another node handle a request. The future fails with {@link NodeLost} if it goes. */
  public CompletableFuture<byte[]> call(Peer peer, byte[] request, boolean urgent) {
    CompletableFuture<byte[]> reply = new CompletableFuture<>();
    try {
      IgniteCompute compute =
          ignite.compute(ignite.cluster().forNodeId(peer.id())).withNoFailover();
      (urgent ? compute.withExecutor(IgniteSettings.URGENT) : compute)
          .callAsync(new Call(request))
          .listen(
              done -> {
                try {
                  reply.complete(done.get());
                } catch (IgniteException e) {
                  reply.completeExceptionally(new NodeLost(peer, e));
                }
              });
    } catch (IgniteException | IllegalStateException e) {
      reply.completeExceptionally(new NodeLost(peer, e));
    }
    return reply;
  }

  /** Runs the action, which must not wait, whenever a node has left or failed. */
  public void onDeparture(Runnable action) {
    ignite
        .events()
        .localListen(
            event -> {
              action.run();
              return true;
            },
            EventType.EVT_NODE_LEFT,
            EventType.EVT_NODE_FAILED);
  }

  @Override
  public void close() {
    Ignition.stop(ignite.name(), true);
    HANDLERS.remove(ignite.name());
  }

  private static Peer peer(ClusterNode node) {
    return new Peer(
        node.id(), node.attribute(HOST), node.attribute(PORT), node.attribute(FLIGHT_PORT));
  }
}

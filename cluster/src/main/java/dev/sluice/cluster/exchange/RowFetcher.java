package dev.sluice.cluster.exchange;

import dev.sluice.cluster.member.NodeKeys;
import dev.sluice.cluster.member.NodeLost;
import dev.sluice.cluster.member.Peer;
import dev.sluice.formats.arrow.ArrowTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.vector.Batch;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.arrow.flight.FlightClient;
import org.apache.arrow.flight.FlightRuntimeException;
import org.apache.arrow.flight.FlightStatusCode;
import org.apache.arrow.flight.FlightStream;
import org.apache.arrow.flight.Location;
import org.apache.arrow.flight.Ticket;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.jspecify.annotations.Nullable;

/** Fetches rows from other nodes, over one connection to each. */
public final class RowFetcher implements AutoCloseable {
  private final BufferAllocator allocator;
  private final @Nullable NodeKeys keys;
  private final Map<Peer, FlightClient> clients = new ConcurrentHashMap<>();

  public RowFetcher(BufferAllocator allocator, @Nullable NodeKeys keys) {
    this.allocator = allocator;
    this.keys = keys;
  }

  /**
   * Passes on the rows as they arrive, and says how many came.
   *
   * @param stop ends the transfer when it completes
   */
  public Traffic fetch(
      Peer peer,
      FetchRequest wanted,
      Reservation memory,
      CompletableFuture<?> stop,
      Consumer<Batch> rows) {
    Traffic traffic = Traffic.NONE;
    FlightStream stream =
        clients.computeIfAbsent(peer, this::connect).getStream(new Ticket(wanted.toBytes()));
    AtomicBoolean running = new AtomicBoolean(true);
    stop.thenRun(
        () -> {
          if (running.get()) {
            stream.cancel("The query has ended", null);
          }
        });
    try {
      while (stream.next()) {
        traffic = traffic.plus(pass(stream.getRoot(), memory, rows));
      }
      if (stop.isDone()) {
        // A stream that was cancelled may seem to have ended in good order.
        throw SluiceException.cancelled();
      }
      return traffic;
    } catch (FlightRuntimeException e) {
      throw stop.isDone() ? SluiceException.cancelled() : failure(peer, e);
    } finally {
      running.set(false);
      release(stream);
    }
  }

  /** Closes the connections to nodes that have gone. */
  public void keepOnly(Collection<Peer> alive) {
    for (Peer peer : List.copyOf(clients.keySet())) {
      FlightClient client = alive.contains(peer) ? null : clients.remove(peer);
      if (client != null) {
        release(client);
      }
    }
  }

  @Override
  public void close() {
    keepOnly(List.of());
  }

  private static Traffic pass(VectorSchemaRoot root, Reservation memory, Consumer<Batch> rows) {
    ArrowTable table = new ArrowTable("exchange", List.of(root), null);
    int[] columns = IntStream.range(0, table.fields().size()).toArray();
    for (int part = 0; part < table.partCount(); part++) {
      try (PackedColumns packed = new PackedColumns(memory);
          PartReader reader = table.open(part, columns, memory)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          rows.accept(packed.unpack(batch, table.fields()));
        }
      }
    }
    long bytes = root.getFieldVectors().stream().mapToLong(FieldVector::getBufferSize).sum();
    return new Traffic(root.getRowCount(), bytes);
  }

  private FlightClient connect(Peer peer) {
    if (keys == null) {
      return FlightClient.builder(
              allocator, Location.forGrpcInsecure(peer.host(), peer.flightPort()))
          .build();
    }
    // Nodes are known by their certificates, not by their names.
    return FlightClient.builder(allocator, Location.forGrpcTls(peer.host(), peer.flightPort()))
        .trustedCertificates(keys.trusted())
        .clientCertificate(keys.certificates(), keys.privateKey())
        .overrideHostname(NodeKeys.NAME)
        .build();
  }

  private static SluiceException failure(Peer peer, FlightRuntimeException e) {
    if (e.status().code() != FlightStatusCode.INVALID_ARGUMENT) {
      return new NodeLost(peer, e);
    }
    String[] codeAndMessage = e.status().description().split(" ", 2);
    return NodeLost.orFailure(peer, ErrorCode.valueOf(codeAndMessage[0]), codeAndMessage[1]);
  }

  private static void release(AutoCloseable connection) {
    try {
      connection.close();
    } catch (Exception e) {
      // Closing fails only for a connection that has failed before, which was reported then.
      System.getLogger(RowFetcher.class.getName()).log(System.Logger.Level.DEBUG, "close", e);
    }
  }
}

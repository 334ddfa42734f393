package dev.sluice.cluster.exchange;

import dev.sluice.cluster.member.Endpoint;
import dev.sluice.cluster.member.NodeKeys;
import dev.sluice.formats.arrow.ArrowExport;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import org.apache.arrow.flight.BackpressureStrategy;
import org.apache.arrow.flight.CallStatus;
import org.apache.arrow.flight.FlightServer;
import org.apache.arrow.flight.Location;
import org.apache.arrow.flight.NoOpFlightProducer;
import org.apache.arrow.flight.Ticket;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Sends rows to the nodes that ask for them, no faster than they take them. */
public final class RowServer extends NoOpFlightProducer implements AutoCloseable {
  /** Lends a store, and memory to read it with, for the length of a call. */
  public interface Stores {
    void lend(FetchRequest wanted, BiConsumer<BucketStore, Reservation> reader);
  }

  private static final int MESSAGE_ROWS = 16_384;
  private static final int MESSAGE_BYTES = 1 << 20;
  private static final long PATIENCE_MILLIS = 60_000;

  private final BufferAllocator allocator;
  private final ExecutorService senders;
  private final Stores stores;
  private final FlightServer server;

  public RowServer(Endpoint at, BufferAllocator allocator, ExecutorService senders, Stores stores)
      throws IOException {
    this.allocator = allocator;
    this.senders = senders;
    this.stores = stores;
    NodeKeys keys = at.keys();
    Location location =
        keys == null
            ? Location.forGrpcInsecure(at.host(), at.flightPort())
            : Location.forGrpcTls(at.host(), at.flightPort());
    FlightServer.Builder builder =
        FlightServer.builder(allocator, location, this).executor(senders);
    if (keys != null) {
      builder
          .useTls(keys.certificates(), keys.privateKey())
          .useMTlsClientVerification(keys.trusted());
    }
    server = builder.build().start();
  }

  @Override
  public void getStream(CallContext context, Ticket ticket, ServerStreamListener listener) {
    BackpressureStrategy pressure = new BackpressureStrategy.CallbackBackpressureStrategy();
    pressure.register(listener);
    // This thread delivers the news that the receiver is ready, so it must not be the one to wait.
    senders.execute(
        () -> {
          try {
            FetchRequest wanted = FetchRequest.of(ticket.getBytes());
            stores.lend(wanted, (store, memory) -> send(store, wanted, memory, listener, pressure));
            listener.completed();
          } catch (RuntimeException | Error e) {
            SluiceException cause = SluiceException.from(e);
            String description = cause.code() + " " + cause.getMessage();
            listener.error(
                CallStatus.INVALID_ARGUMENT.withDescription(description).toRuntimeException());
          }
        });
  }

  @Override
  public void close() {
    server.shutdown();
  }

  private void send(
      BucketStore store,
      FetchRequest wanted,
      Reservation memory,
      ServerStreamListener listener,
      BackpressureStrategy pressure) {
    List<Type> types = store.types();
    List<Field> fields = PackedColumns.fields(types);
    long maxBytes = Math.min(MESSAGE_BYTES, memory.poolLimit() / 256);
    int capacity = (int) Math.max(1, Math.min(MESSAGE_ROWS, maxBytes / (8L * types.size() + 1)));
    BatchBuffer message = new BatchBuffer(memory, types, capacity);
    try (PackedColumns packed = new PackedColumns(memory);
        VectorSchemaRoot root = VectorSchemaRoot.create(ArrowExport.schema(fields), allocator)) {
      listener.start(root);
      Runnable flush =
          () -> {
            if (pressure.waitForListener(PATIENCE_MILLIS)
                != BackpressureStrategy.WaitResult.READY) {
              throw SluiceException.cancelled();
            }
            ArrowExport.fill(packed.pack(message.view()), root);
            listener.putNext();
            message.reset();
          };
      store.read(
          wanted.ranges(),
          batch -> {
            for (int done = 0; done < batch.rows(); ) {
              int count = Math.min(message.room(), batch.rows() - done);
              message.append(batch.slice(done, count));
              done += count;
              if (message.room() == 0 || message.heapBytes() > maxBytes) {
                flush.run();
              }
            }
          });
      if (message.rows() > 0) {
        flush.run();
      }
    }
  }
}

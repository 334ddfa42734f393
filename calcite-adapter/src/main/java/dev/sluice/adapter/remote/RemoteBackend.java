package dev.sluice.adapter.remote;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A session on a server. While it is open, a daemon thread tells the server now and then that the
 * client still lives, so an idle connection lasts and a dead one does not.
 */
public final class RemoteBackend implements Backend {
  private static final int PINGS_PER_IDLE_TIMEOUT = 4;

  private final String id = UUID.randomUUID().toString();
  private final Transport transport;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final MemoryPool memory;

  public RemoteBackend(Address address) {
    this.transport = new Transport(address);
    List<Map.Entry<String, String>> settings =
        address.properties().entrySet().stream()
            .filter(
                entry -> !Transport.PROPERTIES.contains(entry.getKey().toLowerCase(Locale.ROOT)))
            .toList();
    WireWriter open =
        request(RemoteCall.OPEN)
            .list(settings, (out, entry) -> out.text(entry.getKey()).text(entry.getValue()));
    long idleMillis = send(open.integer(RemoteCall.REVISION), Transport.PATIENCE).number();
    this.memory = new MemoryPool(Long.MAX_VALUE);
    Thread heartbeat =
        new Thread(() -> beat(idleMillis / PINGS_PER_IDLE_TIMEOUT), "sluice-heartbeat");
    heartbeat.setDaemon(true);
    heartbeat.start();
  }

  @Override
  public Prepared prepare(String sql, Cancellation cancellation) {
    WireReader answer = send(request(RemoteCall.PREPARE).text(sql), cancellation);
    return new Prepared(sql, answer.list(WireReader::type), answer.list(WireReader::field));
  }

  @Override
  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation) {
    int statement = send(request(RemoteCall.CREATE), Transport.PATIENCE).integer();
    Runnable release = releaseOnce(statement);
    cancellation.forwardTo(release);
    try {
      WireWriter execute =
          request(RemoteCall.EXECUTE)
              .integer(statement)
              .text(sql)
              .list(parameters, WireWriter::value);
      Duration timeout = cancellation.remaining();
      // Rounded up, so that the last microseconds do not become no timeout at all.
      WireReader answer = send(execute.number(timeout.plusNanos(999_999).toMillis()), cancellation);
      List<Field> columns = answer.list(WireReader::field);
      if (!columns.isEmpty()) {
        return new RemoteRows(statement, columns, cancellation, release);
      }
      release.run();
      return new Result.Count(answer.number());
    } catch (RuntimeException e) {
      release.run();
      throw e;
    }
  }

  @Override
  public List<NamedRelation> relations(Cancellation cancellation) {
    return send(request(RemoteCall.RELATIONS), cancellation)
        .list(in -> new NamedRelation(in.text(), in.constant(NamedRelation.Kind.class)));
  }

  @Override
  public List<Field> columns(String relation, Cancellation cancellation) {
    return send(request(RemoteCall.COLUMNS).text(relation), cancellation).list(WireReader::field);
  }

  @Override
  public List<String> functions() {
    return send(request(RemoteCall.FUNCTIONS), Transport.PATIENCE).list(WireReader::text);
  }

  @Override
  public boolean isAlive(Duration timeout) {
    return tell(request(RemoteCall.PING), timeout);
  }

  @Override
  public void close() {
    closed.countDown();
    tell(request(RemoteCall.CLOSE), Transport.PATIENCE);
    memory.close();
  }

  private void beat(long intervalMillis) {
    try {
      while (!closed.await(Math.max(1, intervalMillis), TimeUnit.MILLISECONDS)) {
        isAlive(Transport.PATIENCE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Runnable releaseOnce(int statement) {
    AtomicBoolean released = new AtomicBoolean();
    return () -> {
      if (released.compareAndSet(false, true)) {
        tell(request(RemoteCall.RELEASE).integer(statement), Transport.PATIENCE);
      }
    };
  }

  private WireWriter request(RemoteCall call) {
    return new WireWriter().text(call.name()).text(id);
  }

  /** Sends what may be lost without harm, as the server drops whatever its client abandons. */
  private boolean tell(WireWriter request, Duration timeout) {
    try {
      send(request, timeout);
      return true;
    } catch (SluiceException e) {
      return false;
    }
  }

  /** The server enforces the deadline; waiting a little longer covers a server that hangs. */
  private WireReader send(WireWriter request, Cancellation cancellation) {
    Duration left = cancellation.remaining();
    try {
      return send(request, left.isZero() ? left : left.plus(Transport.PATIENCE));
    } catch (SluiceException e) {
      // After a cancel, the server may only be able to say that the statement is gone.
      cancellation.check();
      throw e;
    }
  }

  private WireReader send(WireWriter request, Duration timeout) {
    WireReader answer = new WireReader(transport.post(request.toBytes(), timeout));
    if (!answer.flag()) {
      throw answer.failure();
    }
    return answer;
  }

  /** Fetches a frame of batches at a time, and decodes each batch when it is asked for. */
  private final class RemoteRows implements Result.Rows {
    private final int statement;
    private final List<Field> columns;
    private final Cancellation cancellation;
    private final Runnable release;
    private final Reservation reservation = memory.reserve("rows from the server");
    private @Nullable WireReader frame;
    private @Nullable BatchBuffer batch;
    private boolean more = true;

    RemoteRows(int statement, List<Field> columns, Cancellation cancellation, Runnable release) {
      this.statement = statement;
      this.columns = columns;
      this.cancellation = cancellation;
      this.release = release;
    }

    @Override
    public List<Field> columns() {
      return columns;
    }

    @Override
    public @Nullable Batch next() {
      if (batch != null) {
        batch.close();
        batch = null;
      }
      while (more) {
        if (frame == null) {
          frame = send(request(RemoteCall.FETCH).integer(statement), cancellation);
        }
        if (frame.flag()) {
          batch = frame.batch(reservation, columns.stream().map(Field::type).toList());
          return batch.view();
        }
        more = frame.flag();
        frame = null;
      }
      return null;
    }

    @Override
    public double progress() {
      return Double.longBitsToDouble(
          send(request(RemoteCall.PROGRESS).integer(statement), Transport.PATIENCE).number());
    }

    @Override
    public void close() {
      more = false;
      release.run();
      reservation.close();
    }
  }
}

package dev.sluice.cli.server;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.remote.RemoteCall;
import dev.sluice.adapter.remote.WireReader;
import dev.sluice.adapter.remote.WireWriter;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Answers the {@link RemoteCall}s of Sluice's own driver. */
record DriverEndpoint(Clients clients, QueryLog log) {
  private static final int FRAME_BYTES = 1 << 20;

  /** A frame that takes this long to fill is sent after its next batch. */
  private static final Duration FRAME_TIME = Duration.ofMillis(50);

  byte[] answer(String user, byte[] message) {
    try {
      WireWriter out = new WireWriter().flag(true);
      WireReader in = new WireReader(message);
      RemoteCall call = in.constant(RemoteCall.class);
      String id = in.text();
      switch (call) {
        case OPEN -> open(user, id, in, out);
        case CLOSE -> clients.close(user, id);
        default -> serve(call, clients.get(user, id), in, out);
      }
      return out.toBytes();
    } catch (RuntimeException | Error e) {
      return new WireWriter().flag(false).failure(log.forClient(e)).toBytes();
    }
  }

  private void open(String user, String id, WireReader in, WireWriter out) {
    Map<String, String> settings = new HashMap<>();
    in.list(pair -> Map.entry(pair.text(), pair.text()))
        .forEach(pair -> settings.put(pair.getKey(), pair.getValue()));
    int revision = in.hasMore() ? in.integer() : 1;
    clients.open(
        user, id, settings, revision == 1 ? DriverKind.SLUICE_FIRST_REVISION : DriverKind.SLUICE);
    out.number(clients.limits().idleTimeout().toMillis());
  }

  private static void serve(RemoteCall call, Client client, WireReader in, WireWriter out) {
    Backend backend = client.backend();
    switch (call) {
      case RELATIONS ->
          out.list(
              client.plan(backend::relations),
              (to, each) -> to.text(each.name()).text(each.kind().name()));
      case COLUMNS ->
          out.list(client.plan(stop -> backend.columns(in.text(), stop)), WireWriter::field);
      case FUNCTIONS -> out.list(backend.functions(), WireWriter::text);
      case PREPARE -> {
        Prepared prepared = client.prepare(in.text());
        out.list(prepared.parameters(), WireWriter::type)
            .list(prepared.columns(), WireWriter::field);
      }
      case CREATE -> out.integer(client.newStatement(null, 0));
      case EXECUTE -> client.work(() -> execute(client.statement(in.integer()), in, out));
      case FETCH -> client.work(() -> fetch(client.statement(in.integer()), out));
      case PROGRESS ->
          out.number(Double.doubleToLongBits(client.statement(in.integer()).progress()));
      case RELEASE -> client.release(in.integer());
      default -> client.touch();
    }
  }

  private static WireWriter execute(ServedStatement statement, WireReader in, WireWriter out) {
    List<Field> columns =
        statement.execute(in.text(), in.list(WireReader::value), Duration.ofMillis(in.number()), 0);
    return out.list(columns, WireWriter::field).number(statement.position());
  }

  private static WireWriter fetch(ServedStatement statement, WireWriter out) {
    long deadline = System.nanoTime() + FRAME_TIME.toNanos();
    boolean more;
    do {
      more = statement.fetch(Integer.MAX_VALUE, batch -> out.flag(true).batch(batch));
    } while (more && out.size() < FRAME_BYTES && System.nanoTime() - deadline < 0);
    return out.flag(false).flag(more);
  }
}

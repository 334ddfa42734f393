package dev.sluice.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.adapter.remote.RemoteCall;
import dev.sluice.adapter.remote.WireReader;
import dev.sluice.adapter.remote.WireWriter;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Period;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A driver of the first release, which states no revision, gets only the types that it knows. */
class FirstRevisionTest {
  @Test
  void intervalsComeAsMonthsOrAsALength(@TempDir Path folder) throws Exception {
    try (TestServer server = new TestServer(folder);
        MemoryPool pool = new MemoryPool(1 << 20);
        Reservation memory = pool.reserve("rows")) {
      send(server, request(RemoteCall.OPEN).integer(0));
      int statement = send(server, request(RemoteCall.CREATE)).integer();
      String sql =
          "SELECT INTERVAL '36 hours', age(DATE '2024-03-01', DATE '2024-01-01'), (2 || ' days')::interval, INTERVAL '1 mon 1 day'";
      List<Type> types =
          send(
                  server,
                  request(RemoteCall.EXECUTE).integer(statement).text(sql).integer(0).number(0))
              .list(in -> in.field().type());
      assertThat(types)
          .containsExactly(
              Type.INTERVAL_MICROS, Type.INTERVAL_MONTHS, Type.INTERVAL_MICROS, Type.VARCHAR);
      WireReader frame = send(server, request(RemoteCall.FETCH).integer(statement));
      assertThat(frame.flag()).isTrue();
      try (BatchBuffer rows = frame.batch(memory, types)) {
        assertThat(IntStream.range(0, 4).mapToObj(c -> Values.get(rows.view().column(c), 0)))
            .containsExactly(
                Duration.ofHours(36), Period.ofMonths(2), Duration.ofDays(2), "1 mon 1 day");
      }
    }
  }

  private static WireWriter request(RemoteCall call) {
    return new WireWriter().text(call.name()).text("first revision");
  }

  private static WireReader send(TestServer server, WireWriter message)
      throws IOException, InterruptedException {
    HttpRequest post =
        HttpRequest.newBuilder(URI.create(server.server.httpUrl()).resolve(RemoteCall.PATH))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Content-Type", "application/octet-stream")
            .POST(HttpRequest.BodyPublishers.ofByteArray(message.toBytes()))
            .build();
    WireReader answer =
        new WireReader(
            HttpClient.newHttpClient().send(post, HttpResponse.BodyHandlers.ofByteArray()).body());
    if (!answer.flag()) {
      throw answer.failure();
    }
    return answer;
  }
}

package dev.sluice.cli.server;

import dev.sluice.cli.output.Printable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/**
 * Writes a line for each statement when it ends. Connections go by a serial number, because their
 * ids are secrets.
 */
record QueryLog(Consumer<String> lines, String who) {
  private static final int MAX_SQL_LENGTH = 2000;

  QueryLog of(String user, long connection) {
    return new QueryLog(
        lines, "user=" + (user.isEmpty() ? "-" : user) + " connection=" + connection);
  }

  Entry start(String sql) {
    long started = System.nanoTime();
    String shown = sql.length() > MAX_SQL_LENGTH ? sql.substring(0, MAX_SQL_LENGTH) + "..." : sql;
    return (outcome, rows) ->
        write(
            who
                + " outcome="
                + outcome
                + " rows="
                + rows
                + " ms="
                + Duration.ofNanos(System.nanoTime() - started).toMillis()
                + " sql="
                + Printable.quoted(shown));
  }

  /** The failure to tell a client. The cause of a fault of our own goes only to the log. */
  SluiceException forClient(Throwable thrown) {
    SluiceException failure = SluiceException.from(thrown);
    if (failure.code() != ErrorCode.INTERNAL) {
      return failure;
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    write("fault=" + Printable.quoted(trace.toString()));
    return new SluiceException(
        ErrorCode.INTERNAL, "Internal error; the server's log has the cause");
  }

  private void write(String line) {
    lines.accept(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + line);
  }

  /** A statement that has started. */
  interface Entry {
    void finish(String outcome, long rows);
  }
}

package dev.sluice.cli;

import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Session;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.Format;
import dev.sluice.cli.script.Runner;
import dev.sluice.cli.script.Script;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows what Sluice is for, on data that it makes up. */
@Command(
    name = "demo",
    description = "Runs a skewed join under two schedulers and shows how busy each worker was.")
final class DemoCommand implements Runnable {
  private static final String BASELINE = "synchronous";
  private static final String BALANCED = "progressive";
  private static final int RUNS = 5;
  private static final int BAR_WIDTH = 40;

  @Mixin private CommonOptions options = new CommonOptions();

  private final Console console;

  DemoCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    try (Session session = Session.open(null, options.address("").settings(), Access.FULL)) {
      console.println(
          "Making a small social network in memory: 1,000,000 posts and 200,000 follows.");
      console.println("It is skewed as real ones are: one star has half of all the followers.\n");
      for (Script.Piece statement : Script.of(resource("demo-data.sql")).rest()) {
        session.execute(statement.text(), List.of(), new Cancellation());
      }
      String query = resource("demo-query.sql");
      console.println(query);
      console.println("The plan is bushy: each side of the last join is itself a join.\n");
      drain(
          session,
          "EXPLAIN " + query,
          batch -> {
            for (int row = 0; row < batch.rows(); row++) {
              console.println(String.valueOf(Values.get(batch.column(0), row)));
            }
          });
      console.println("");
      new Runner(new LocalBackend(session), console, Format.TABLE, (sql, profile) -> {})
          .run(Script.of(query));
      compare(session, query);
    }
  }

  private void compare(Session session, String query) {
    session.setProfiling(true);
    List<Profile> baseline = new ArrayList<>();
    List<Profile> balanced = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      session.set("scheduler", BASELINE);
      baseline.add(Objects.requireNonNull(drain(session, query, batch -> {})));
      session.set("scheduler", BALANCED);
      balanced.add(Objects.requireNonNull(drain(session, query, batch -> {})));
    }
    Profile before = median(baseline);
    Profile after = median(balanced);
    long scale = Math.max(before.elapsedNanos(), after.elapsedNanos());
    console.println("\nThe median of " + RUNS + " runs under each scheduler (# busy, . idle):");
    draw(before, "only the scan is shared, so one worker gets the star", scale);
    draw(after, "an idle worker takes over part of the join", scale);
    console.println(
        String.format(
            Locale.ROOT,
            "%n%s was %.2f times as fast as %s, on %d worker%s.",
            BALANCED,
            (double) before.elapsedNanos() / after.elapsedNanos(),
            BASELINE,
            after.workers().size(),
            after.workers().size() == 1 ? "" : "s"));
    console.println("Try your own files: sluice DIR");
  }

  private void draw(Profile run, String meaning, long scale) {
    console.println(
        String.format(
            Locale.ROOT,
            "%n%s: %,.0f ms (%s)",
            run.scheduler(),
            run.elapsedNanos() / 1e6,
            meaning));
    int length = (int) Math.round((double) BAR_WIDTH * run.elapsedNanos() / scale);
    for (int worker = 0; worker < run.workers().size(); worker++) {
      double busy =
          Math.min(1, (double) run.workers().get(worker).busyNanos() / run.elapsedNanos());
      int filled = (int) Math.round(length * busy);
      String bar =
          "#".repeat(filled) + ".".repeat(length - filled) + " ".repeat(BAR_WIDTH - length);
      console.println(
          String.format(Locale.ROOT, "  worker %-3d %s %3.0f%% busy", worker, bar, 100 * busy));
    }
  }

  private static Profile median(List<Profile> runs) {
    return runs.stream()
        .sorted(Comparator.comparingLong(Profile::elapsedNanos))
        .toList()
        .get(runs.size() / 2);
  }

  private static @Nullable Profile drain(Session session, String sql, Consumer<Batch> receiver) {
    try (Result.Rows rows = (Result.Rows) session.execute(sql, List.of(), new Cancellation())) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        receiver.accept(batch);
      }
      return rows.profile();
    }
  }

  private static String resource(String name) {
    try (InputStream in = DemoCommand.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.sluice.benchmarks.race;

import dev.sluice.benchmarks.data.Suite;
import dev.sluice.benchmarks.report.MarkdownTable;
import dev.sluice.benchmarks.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.calcite.jdbc.CalciteConnection;

/**
 * Sluice beside stock Calcite, whose tables are lists of rows in memory. Calcite's queries cannot
 * be cancelled, so they run in a child JVM, which is replaced when one takes too long.
 */
public final class CalciteRace {
  private static final double SCALE = 0.1;
  private static final int TIMEOUT_SECONDS = 5;
  private static final String TOO_SLOW = "over " + TIMEOUT_SECONDS + " s";

  private CalciteRace() {}

  public static void run(Report report) throws IOException, SQLException {
    MarkdownTable table = new MarkdownTable("Query", "Sluice, ms", "Calcite, ms", "Times as fast");
    for (String name : List.of("skew", "tpch")) {
      Suite suite = new Suite(name, SCALE);
      suite.folder();
      List<String> results = new ArrayList<>();
      while (results.size() < suite.queries().size()) {
        results.addAll(ChildJvm.run(CalciteRace.class, name, results.size()));
      }
      Iterator<String> result = results.iterator();
      for (String query : suite.queries().keySet()) {
        String[] cells = result.next().split("\t", -1);
        double sluice = Double.parseDouble(cells[0]);
        if (Character.isDigit(cells[1].charAt(0))) {
          double calcite = Double.parseDouble(cells[1]);
          table.row(query, sluice, calcite, calcite / sluice);
        } else {
          table.row(query, sluice, cells[1], "");
        }
      }
    }
    report.text("race calcite", table);
  }

  /** Runs a suite from the query with some number on, and prints both engines' times for each. */
  public static void main(String[] arguments) throws Exception {
    Suite suite = new Suite(arguments[0], SCALE);
    Connection sluice = DriverManager.getConnection("jdbc:sluice:" + suite.folder());
    Connection calcite =
        DriverManager.getConnection(
            "jdbc:calcite:lex=MYSQL_ANSI;conformance=LENIENT;fun=standard,postgresql");
    for (String table : suite.tables().keySet()) {
      calcite
          .unwrap(CalciteConnection.class)
          .getRootSchema()
          .add(table, ListTable.copy(sluice, table));
    }
    ExecutorService caller = Executors.newSingleThreadExecutor();
    List<String> queries = List.copyOf(suite.queries().values());
    for (String sql : queries.subList(Integer.parseInt(arguments[1]), queries.size())) {
      System.out.print(best(sluice, sql, 10) + "\t");
      try {
        Future<Lap> first = caller.submit(() -> Lap.run(calcite, sql));
        double millis = first.get(TIMEOUT_SECONDS, TimeUnit.SECONDS).millis();
        System.out.println(Math.min(millis, best(calcite, sql, millis < 1000 ? 2 : 0)));
      } catch (ExecutionException e) {
        System.out.println("fails");
      } catch (TimeoutException e) {
        System.out.println(TOO_SLOW);
        break;
      }
    }
    Runtime.getRuntime().halt(0);
  }

  private static double best(Connection connection, String sql, int runs) throws SQLException {
    double best = Double.MAX_VALUE;
    for (int run = 0; run < runs; run++) {
      best = Math.min(best, Lap.run(connection, sql).millis());
    }
    return best;
  }
}

package dev.sluice.sqltests.fuzz;

import com.google.common.util.concurrent.Futures;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** DuckDB, set up to answer as Sluice should, and the judge of Sluice's answers. */
final class Oracle implements AutoCloseable {
  /** How a query went. */
  enum Verdict {
    SAME_ROWS,
    /** DuckDB refused the query or failed, or gave other rows with its optimizer than without. */
    NO_REFERENCE,
    /** A scalar sub-query had two rows, for an outer row that DuckDB need not have looked at. */
    TOO_MANY_ROWS,
    /** Sluice said that it cannot run within a tiny memory limit. */
    OUT_OF_MEMORY,
    WRONG_ROWS,
    ERROR;

    boolean isFault() {
      return this == WRONG_ROWS || this == ERROR;
    }
  }

  /** A verdict and the answers behind it. */
  record Outcome(Verdict verdict, Answer expected, Answer actual) {
    /** Equal for two outcomes that are probably the same fault. */
    String symptom() {
      SQLException error = actual.error();
      return verdict
          + (error == null
              ? ""
              : " "
                  + error.getSQLState()
                  + " "
                  + error.getMessage().replaceAll("(?s)[\\d'\"\n].*", ""));
    }
  }

  /** Asks DuckDB while the caller asks Sluice. */
  private final ExecutorService asker = Executors.newSingleThreadExecutor();

  private Connection duckDb;
  private DataSet data = new DataSet(List.of());

  Oracle() throws SQLException {
    duckDb = connect();
  }

  /** Takes the tables, and writes them as Parquet files for Sluice. */
  void load(DataSet tables, Path folder) throws SQLException {
    data = tables;
    for (DataSet.Table table : tables.tables()) {
      execute(table.definition());
      Path file = folder.resolve(table.name() + ".parquet");
      execute("COPY %s TO '%s' (ROW_GROUP_SIZE 2048)".formatted(table.name(), file));
    }
  }

  Outcome judge(Connection sluice, String sql, boolean isOrdered, boolean isMemoryTiny) {
    Future<Answer> reference = asker.submit(() -> ask(sql, isOrdered));
    Answer actual = Answer.of(sluice, sql, isOrdered);
    Answer expected = Futures.getUnchecked(reference);
    String state = actual.error() == null ? "" : String.valueOf(actual.error().getSQLState());
    Verdict verdict;
    if (actual.hasSameRowsAs(expected)) {
      verdict = Verdict.SAME_ROWS;
    } else if (state.startsWith("XX")) {
      verdict = Verdict.ERROR;
    } else if (expected.error() != null) {
      verdict = Verdict.NO_REFERENCE;
    } else if (state.equals("21000")) {
      verdict = Verdict.TOO_MANY_ROWS;
    } else if (state.equals("53200") && isMemoryTiny) {
      verdict = Verdict.OUT_OF_MEMORY;
    } else if (!state.isEmpty()) {
      verdict = Verdict.ERROR;
    } else {
      verdict =
          actual.hasSameRowsAs(askPlainly(sql, isOrdered))
              ? Verdict.NO_REFERENCE
              : Verdict.WRONG_ROWS;
    }
    return new Outcome(verdict, expected, actual);
  }

  private Answer askPlainly(String sql, boolean isOrdered) {
    execute("PRAGMA disable_optimizer");
    Answer answer = ask(sql, isOrdered);
    execute("PRAGMA enable_optimizer");
    return answer;
  }

  private Answer ask(String sql, boolean isOrdered) {
    Answer answer = Answer.of(duckDb, sql, isOrdered);
    // An internal error may leave DuckDB refusing all further queries.
    if (answer.error() != null && Answer.of(duckDb, "SELECT 1", false).error() != null) {
      try {
        duckDb.close();
        duckDb = connect();
      } catch (SQLException e) {
        throw new IllegalStateException("Cannot restart DuckDB", e);
      }
      data.tables().forEach(table -> execute(table.definition()));
    }
    return answer;
  }

  private static Connection connect() throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:duckdb:");
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET threads = 1");
      statement.execute("SET autoinstall_known_extensions = false");
      statement.execute("SET integer_division = true");
      statement.execute("SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
    }
    return connection;
  }

  private void execute(String sql) {
    try (Statement statement = duckDb.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException("DuckDB refused " + sql, e);
    }
  }

  @Override
  public void close() throws SQLException {
    asker.shutdown();
    duckDb.close();
  }
}

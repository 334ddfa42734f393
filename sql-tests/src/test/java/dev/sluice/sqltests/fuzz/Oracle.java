package dev.sluice.sqltests.fuzz;

import com.google.common.util.concurrent.Futures;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** DuckDB, set up to answer as Sluice should, and the judge of Sluice's answers. */
final class Oracle implements AutoCloseable {
  /** How a query went. */
  enum Verdict {
    SAME_ROWS,
    /** Both engines say that a scalar sub-query has more than one row. */
    SAME_ERROR,
    /** DuckDB differs, but PostgreSQL or DuckDB without its optimizer answers as Sluice does. */
    SECOND_OPINION,
    /** Only one engine met a sub-query's second row, and the two agree once that is cut off. */
    TOO_MANY_ROWS,
    /** DuckDB failed in one of its known ways, and no second opinion was to be had. */
    NO_REFERENCE,
    /** Sluice said that it cannot run within a tiny memory limit. */
    OUT_OF_MEMORY,
    WRONG_ROWS,
    /** Sluice failed, and no other engine did in the same way. */
    ERROR,
    /** Sluice answered a query that the other engines refuse. */
    NO_ERROR;

    boolean isFault() {
      return this == WRONG_ROWS || this == ERROR || this == NO_ERROR;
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

  /** What DuckDB says when the fault is its own and not the query's. */
  private static final Pattern DUCKDB_FAILURE =
      Pattern.compile("INTERNAL Error|Not implemented Error");

  /** Asks DuckDB while the caller asks Sluice. */
  private final ExecutorService asker = Executors.newSingleThreadExecutor();

  private final Optional<Arbiter> arbiter;
  private Connection duckDb;
  private DataSet data = new DataSet(List.of());

  /** Starts PostgreSQL too if {@code isArbitrated}. */
  Oracle(boolean isArbitrated) throws IOException, SQLException {
    arbiter = isArbitrated ? Optional.of(new Arbiter()) : Optional.empty();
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
    Verdict verdict;
    if (actual.agreesWith(expected)) {
      verdict = actual.error() == null ? Verdict.SAME_ROWS : Verdict.SAME_ERROR;
    } else if (actual.state().equals("53200") && isMemoryTiny) {
      verdict = Verdict.OUT_OF_MEMORY;
    } else if (actual.error() != null && !actual.hasTooManyRows()) {
      verdict = Verdict.ERROR;
    } else {
      verdict = appeal(sluice, sql, isOrdered, expected, actual);
    }
    return new Outcome(verdict, expected, actual);
  }

  /** PostgreSQL's rows are the last word. Without them, any engine's agreement will do. */
  private Verdict appeal(
      Connection sluice, String sql, boolean isOrdered, Answer expected, Answer actual) {
    List<Answer> opinions = new ArrayList<>(List.of(expected));
    if (arbiter.isPresent()) {
      Answer ruling = arbiter.get().ask(sql, isOrdered, data, duckDb);
      if (ruling.error() == null && actual.error() == null && !actual.agreesWith(ruling)) {
        return Verdict.WRONG_ROWS;
      }
      opinions.add(ruling);
    }
    if (opinions.stream().noneMatch(actual::agreesWith)) {
      opinions.add(askPlainly(sql, isOrdered));
    }
    if (opinions.stream().anyMatch(actual::agreesWith)) {
      return Verdict.SECOND_OPINION;
    } else if (opinions.stream().anyMatch(o -> o.hasTooManyRows() != actual.hasTooManyRows())
        && sql.contains(Queries.MANY_ROWS)
        && holdsForAnyOneRow(sluice, sql, isOrdered, actual)) {
      return Verdict.TOO_MANY_ROWS;
    } else if (actual.error() != null) {
      return Verdict.ERROR;
    } else if (opinions.stream().anyMatch(opinion -> opinion.error() == null)) {
      return Verdict.WRONG_ROWS;
    }
    return DUCKDB_FAILURE.matcher(expected.error().getMessage()).find()
        ? Verdict.NO_REFERENCE
        : Verdict.NO_ERROR;
  }

  /**
   * Whether a sub-query's second row is met depends on the plan. So the query is judged again with
   * the sub-query cut to its least row, and to its greatest. If Sluice did not meet the second row,
   * the choice must make no difference.
   */
  private boolean holdsForAnyOneRow(
      Connection sluice, String sql, boolean isOrdered, Answer actual) {
    return Stream.of(" ORDER BY 1 LIMIT 1", " ORDER BY 1 DESC LIMIT 1")
        .map(cut -> judge(sluice, sql.replace(Queries.MANY_ROWS, cut), isOrdered, false))
        .allMatch(
            cut ->
                !cut.verdict().isFault()
                    && (actual.error() != null || actual.agreesWith(cut.actual())));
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
    if (arbiter.isPresent()) {
      arbiter.get().close();
    }
  }
}

package dev.sluice.adapter.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.config.Lex;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingTest {
  private final Embedding embedding = new Embedding(Embedding.settings(Map.of("threads", 2)));
  private Connection host;
  @TempDir Path folder;

  /** A plain Calcite connection, into which only the schema brings Sluice. */
  @BeforeEach
  void connect() throws IOException, SQLException {
    Files.writeString(
        folder.resolve("sales.csv"), "dept,amount,note\n1,1.50,a\n1,2.25,b\n2,4.00,c\n");
    Files.writeString(folder.resolve("broken.parquet"), "not what its name says");
    host = Host.withoutSluice();
    Host.root(host).add("files", embedding.schema(folder));
  }

  @AfterEach
  void holdsNoMemory() throws SQLException {
    host.close();
    assertThat(embedding.engine().memory().reservedBytes()).isZero();
    embedding.close();
  }

  @Test
  void filesJoinTheHostsTablesAndFunctions() throws SQLException {
    assertThat(Host.rows(host, "SELECT * FROM files.sales"))
        .containsExactly("1|1.5|a", "1|2.25|b", "2|4|c");
    String sql = "SELECT shout(note) FROM files.sales WHERE amount > 2 AND shout(note) <> 'c!'";
    assertThat(Host.rows(host, sql)).containsExactly("b!");
    assertThat(Host.plan(host, sql)).contains("Filter(");
    assertThat(
            Host.rows(
                host,
                "SELECT d.name, SUM(amount) FROM files.sales s, dept d WHERE s.dept = d.id"
                    + " GROUP BY d.name ORDER BY 2"))
        .containsExactly("Sales|3.75", "Research and more|4");
    assertThatThrownBy(() -> Host.rows(host, "SELECT * FROM files.broken"))
        .hasStackTraceContaining("broken.parquet: it is not a Parquet file");
  }

  @Test
  void aSubQueryThatTheHostRepeatsReadsFilesEachTime() throws SQLException {
    String sql =
        "SELECT d.id, s.note FROM dept d, LATERAL (SELECT note FROM files.sales"
            + " WHERE dept = d.id ORDER BY amount DESC LIMIT 1) s ORDER BY d.id";
    assertThat(Host.rows(host, sql)).containsExactly("1|b", "2|c");
  }

  @Test
  void aPreparedStatementSeesNewContentsButNotNewColumns() throws IOException, SQLException {
    try (PreparedStatement count = host.prepareStatement("SELECT COUNT(note) FROM files.sales")) {
      assertThat(Host.rows(count.executeQuery())).containsExactly("3");
      Files.writeString(folder.resolve("sales.csv"), "dept,amount,note\n1,1.50,a\n");
      assertThat(Host.rows(count.executeQuery())).containsExactly("1");
      Files.writeString(folder.resolve("sales.csv"), "note,dept\nx,1\n");
      assertThatThrownBy(() -> Host.rows(count.executeQuery()))
          .hasStackTraceContaining("prepare the statement again");
    }
  }

  @Test
  void aValueThatBreaksItsTypeIsAnErrorAndNotRounded() throws SQLException {
    List<Object[]> rows = List.<Object[]>of(new Object[] {new BigDecimal("1.505")});
    Host.root(host).add("prices", Host.table("price DECIMAL 9 2", rows));
    assertThatThrownBy(
            () -> Host.rows(host, "SELECT * FROM prices JOIN files.sales ON price = amount"))
        .hasStackTraceContaining("column price has a value that does not fit its declared type");
  }

  @Test
  void aCancelStopsTheLoadingOfEndlessRows() throws SQLException {
    try (Statement statement = host.createStatement()) {
      AtomicBoolean flag =
          host.unwrap(AvaticaConnection.class).getCancelFlag(((AvaticaStatement) statement).handle);
      Iterable<Object[]> endless =
          () ->
              Stream.iterate(0, i -> i + 1)
                  .peek(i -> flag.set(i > 1000))
                  .map(i -> new Object[] {i})
                  .iterator();
      Host.root(host).add("numbers", Host.table("n INTEGER", endless));
      assertThatThrownBy(
              () ->
                  Host.rows(
                      statement.executeQuery("SELECT n FROM numbers JOIN files.sales ON n = dept")))
          .hasStackTraceContaining("cancelled");
    } catch (NoSuchStatementException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aTimeoutStopsARunningJoin() throws SQLException {
    try (Statement statement = host.createStatement()) {
      statement.setQueryTimeout(1);
      String sql =
          "SELECT COUNT(*) FROM files.sales s, emp a, emp b, emp c, emp d"
              + " WHERE s.dept + a.id + b.id + c.id + d.id < 0";
      assertThatThrownBy(() -> Host.rows(statement.executeQuery(sql)))
          .hasStackTraceContaining("timeout");
    }
  }

  @Test
  void closingAResultEarlyFreesIt() throws SQLException {
    try (Statement statement = host.createStatement()) {
      assertThat(statement.executeQuery("SELECT a.id, b.id FROM files.sales, emp a, emp b").next())
          .isTrue();
      assertThat(embedding.engine().memory().reservedBytes()).isPositive();
    }
  }

  @Test
  void aPlanFromFrameworksRunsWholly() throws Exception {
    Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(Host.root(host))
                .parserConfig(SqlParser.config().withLex(Lex.JAVA))
                .build());
    String sql =
        "SELECT name, RANK() OVER (ORDER BY id DESC), (SELECT AVG(dept + 2) FROM files.sales) FROM dept d"
            + " WHERE EXISTS (SELECT 1 FROM files.sales s WHERE s.dept = d.id) ORDER BY name";
    RelNode plan = planner.rel(planner.validate(planner.parse(sql))).project();
    List<Object> cells = new ArrayList<>();
    try (Result.Rows rows = embedding.execute(plan)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int cell = 0; cell < 3 * batch.rows(); cell++) {
          cells.add(Values.get(batch.column(cell % 3), cell / 3));
        }
      }
    }
    assertThat(cells).containsExactly("Research and more", 1L, 3L, "Sales", 2L, 3L);
  }
}

package dev.sluice.sqltests.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.sluice.sqltests.SqlPage;
import dev.sluice.sqltests.postgres.Comparison.Engines;
import dev.sluice.sqltests.postgres.Engine.Shape;
import dev.sluice.sqltests.postgres.Form.Role;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Compares Sluice with a real PostgreSQL, in the Maven profile {@code postgres}. */
@Tag("postgres")
class PostgresIT {
  private static PostgresServer server;
  private static Engines engines;

  @BeforeAll
  static void start() throws IOException, SQLException {
    server = new PostgresServer();
    engines =
        new Engines(
            new Engine(DriverManager.getConnection("jdbc:sluice:;threads=2")),
            new Engine(server.connect()));
    Difference.define(engines.postgres());
  }

  @AfterAll
  static void stop() throws SQLException {
    if (engines != null) {
      engines.sluice().connection().close();
      engines.postgres().connection().close();
      server.close();
    }
  }

  @Test
  void examplesOfTheManualAgree() throws IOException {
    List<String> wrong = new ArrayList<>();
    Map<String, Integer> counts = new TreeMap<>();
    for (SqlPage.Example example : SqlPage.examples()) {
      Value sluice = engines.sluice().firstValue(example.query());
      Value postgres = engines.postgres().firstValue(example.query());
      Term term = new Term(new Form(Role.EXAMPLE, Kind.TEXT, example.expression()), List.of());
      var both = new Comparison(engines, term, new Shape(false, false), 0, sluice, postgres);
      Optional<String> verdict =
          sluice.agreesWith(postgres)
              ? Optional.of("agree")
              : Difference.explaining(both).map(Enum::name);
      verdict.ifPresentOrElse(
          name -> counts.merge(name, 1, Integer::sum),
          () -> wrong.add("%s: %s, but PostgreSQL has %s".formatted(term, sluice, postgres)));
    }
    System.out.println("Examples of the manual: " + counts);
    assertThat(wrong).isEmpty();
    assertThat(counts.get("agree")).isGreaterThan(100);
  }

  @Test
  void faultIsFoundAndShrunk() throws SQLException {
    List<Form> forms =
        Stream.of("abs({COUNT})", "({INTEGER} % 7)", "greatest({INTEGER}, {INTEGER})")
            .map(text -> new Form(Role.SCALAR, Kind.INTEGER, text))
            .toList();
    ExpressionFuzzer fuzzer = new ExpressionFuzzer(engines, forms);
    engines.postgres().execute("CREATE FUNCTION public.abs(x int) RETURNS int RETURN x");
    try {
      engines.postgres().execute("SET search_path = public, pg_catalog");
      fuzzer.run(1);
    } finally {
      engines.postgres().execute("RESET search_path; DROP FUNCTION public.abs");
    }
    assertThat(fuzzer.faults())
        .singleElement(STRING)
        .contains("abs(")
        .doesNotContain("%", "greatest");
  }

  @Test
  void randomExpressionsAgree() throws IOException, SQLException {
    long first = Long.getLong("postgres.seed", 1);
    int seeds = Integer.getInteger("postgres.expressions", 2000) / ExpressionFuzzer.TERMS_PER_SEED;
    ExpressionFuzzer fuzzer = new ExpressionFuzzer(engines, Form.readAll());
    for (int i = 0; i < Math.max(1, seeds); i++) {
      fuzzer.run(first + i);
    }
    System.out.println(fuzzer.summary());
    assertThat(fuzzer.faults()).isEmpty();
  }
}

package dev.sluice.sqltests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.sqltests.fuzz.Oracle.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A short run of the fuzzer, and checks that it would notice a fault. */
class FuzzerTest {
  @TempDir Path scratch;

  @ParameterizedTest
  // The last seed has a query in which shared results read shared results, many levels deep.
  @CsvSource({"ROOMY, 1", "ROOMY, 2", "ROOMY, 3", "TIGHT, 400004"})
  void randomQueriesGiveDuckDbsRows(Fuzzer.Mode mode, long seed) throws IOException, SQLException {
    List<String> faults = new ArrayList<>();
    try (Oracle oracle = new Oracle(false)) {
      Fuzzer fuzzer = new Fuzzer(mode, scratch, oracle, faults::add);
      fuzzer.run(seed);
      assertThat(faults).isEmpty();
      assertThat(fuzzer.unverified()).isLessThanOrEqualTo(1);
    }
  }

  @Test
  void otherRowsAndErrorsAreFaults() throws IOException, SQLException {
    try (Oracle oracle = new Oracle(false);
        Connection sluice = DriverManager.getConnection("jdbc:sluice:")) {
      // The engines are known to differ on these.
      assertThat(oracle.judge(sluice, "SELECT CAST('abc' AS VARCHAR(1))", false, false).verdict())
          .isEqualTo(Verdict.WRONG_ROWS);
      assertThat(oracle.judge(sluice, "SELECT * FROM duckdb_types()", false, false).verdict())
          .isEqualTo(Verdict.ERROR);
      assertThat(oracle.judge(sluice, "SELECT split_count('a', 'b')", false, false).verdict())
          .isEqualTo(Verdict.NO_ERROR);
      assertThat(oracle.judge(sluice, "SELECT no_such_function()", false, false).verdict())
          .isEqualTo(Verdict.ERROR);
    }
  }

  @Test
  void secondRowThatOnlySluiceMeetsIsAFault() throws IOException, SQLException {
    try (Oracle oracle = new Oracle(false);
        Connection sluice = DriverManager.getConnection("jdbc:sluice:")) {
      String query = "SELECT (SELECT x FROM (VALUES ('a'), ('%s')) t(x) WHERE x::varchar(1) = 'a')";
      assertThat(oracle.judge(sluice, query.formatted("a"), false, false).verdict())
          .isEqualTo(Verdict.SAME_ERROR);
      assertThat(oracle.judge(sluice, query.formatted("ab"), false, false).verdict())
          .isEqualTo(Verdict.ERROR);
    }
  }

  @Test
  void shrinkingKeepsWhatTheFaultNeeds() {
    Sql sum = Sql.of("($ + $)", Sql.of("x"), Sql.of("bad")).or(Sql.of("x"), Sql.of("bad"));
    Sql query =
        Sql.of(
            "SELECT $$",
            Sql.shrinkingList(", ", List.of(sum, Sql.of("y"))),
            Sql.of(" WHERE z").optional());
    assertThat(query.shrink(sql -> sql.contains("bad"), 100)).hasToString("SELECT bad");
  }
}

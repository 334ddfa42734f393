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
    try (Fuzzer fuzzer = new Fuzzer(mode, scratch, faults::add)) {
      fuzzer.run(seed);
      assertThat(faults).isEmpty();
      assertThat(fuzzer.count(Verdict.SAME_ROWS)).isGreaterThan(Fuzzer.QUERIES_PER_SEED * 3 / 4);
    }
  }

  @Test
  void otherRowsAndErrorsAreFaults() throws SQLException {
    try (Oracle oracle = new Oracle();
        Connection sluice = DriverManager.getConnection("jdbc:sluice:")) {
      // The engines are known to differ on these.
      assertThat(oracle.judge(sluice, "SELECT CAST('abc' AS VARCHAR(1))", false, false).verdict())
          .isEqualTo(Verdict.WRONG_ROWS);
      assertThat(oracle.judge(sluice, "SELECT * FROM duckdb_types()", false, false).verdict())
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

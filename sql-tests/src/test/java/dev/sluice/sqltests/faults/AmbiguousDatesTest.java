package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a column of dates such as 01/02/2024 is used as dates, the error says what to do. */
class AmbiguousDatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "d::date",
        "d > DATE '2024-01-01'",
        "year(d)",
        "extract(month FROM d)",
        "date_trunc('month', d)",
        "d + INTERVAL '1' DAY"
      })
  void theErrorSaysHowToStateTheFormat(String use, @TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("t.csv"), "d,n\n01/02/2024,1\n");
    try (Rig rig = new Rig(folder, "threads=1")) {
      Rig.assertFails("22018", "dateformat =>", () -> rig.query("SELECT " + use + " FROM t"));
      assertThat(
              rig.query("SELECT " + use + " FROM read_csv('t.csv', dateformat => '%d/%m/%Y')")
                  .rows())
          .hasSize(1);
    }
  }
}

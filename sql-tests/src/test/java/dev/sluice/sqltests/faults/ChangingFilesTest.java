package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are replaced, rewritten or removed, between statements and under one. */
@Timeout(120)
class ChangingFilesTest {
  private static final int ROWS = 150_000;

  /** Too little to cache the table, so every query reads the file as it goes. */
  private static final String STREAMING = "memoryLimit=8MB;threads=2";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"t.parquet", "t.csv", "t.arrow"})
  void theNextStatementSeesNewContentsOfTheSameSizeAndTime(String name) throws Exception {
    try (Rig rig = new Rig(folder, "threads=2")) {
      Path file = write(rig, name, 1, 100);
      FileTime time = Files.getLastModifiedTime(file);
      assertThat(rig.value("SELECT sum(version) FROM t")).isEqualTo("100");
      Files.write(file, Files.readAllBytes(write(rig, "new_" + name, 2, 100)));
      Files.setLastModifiedTime(file, time);
      assertThat(rig.value("SELECT sum(version) FROM t")).isEqualTo("200");
      Files.delete(file);
      Rig.assertFails("42P01", "t", () -> rig.query("SELECT sum(version) FROM t"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.parquet", "t.csv", "t.arrow"})
  void aQueryNeverMixesOldAndNewContents(String name) throws Exception {
    try (Rig writer = new Rig(folder, "threads=1");
        Rig rig = new Rig(folder, STREAMING)) {
      byte[] next = Files.readAllBytes(write(writer, name, 2, ROWS));
      Path file = write(writer, name, 1, ROWS);
      ResultSet rows = rig.connection().createStatement().executeQuery("FROM t");
      Files.write(file, next);
      Rig.assertFails("40001", file + " changed", () -> readVersion(rows, 1));
      rig.assertHoldsNothing();

      ResultSet again = rig.connection().createStatement().executeQuery("FROM t");
      Files.delete(file);
      Rig.assertFails("40001", file + " vanished", () -> readVersion(again, 2));
      rig.assertHoldsNothing();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.parquet", "t.csv", "t.arrow"})
  void aFileMayVanishAtAnyPointOfAFirstQuery(String name) throws Exception {
    String sql = "SELECT sum(x.version) FROM t x JOIN t y USING (s) WHERE y.s > ''";
    for (long point = 0; ; point += 1 + point / 8) {
      try (Rig rig = new Rig(folder, "threads=2")) {
        Path file = write(rig, name, 1, 300);
        rig.atAllocation(point, () -> file.toFile().delete());
        try {
          assertThat(rig.value(sql)).isEqualTo("300");
        } catch (SQLException e) {
          assertThat(e.getMessage()).contains(file + " vanished");
        }
        rig.assertHoldsNothing();
        if (Files.exists(file)) {
          return;
        }
      }
    }
  }

  private Path write(Rig rig, String name, int version, int rows) throws SQLException {
    rig.execute(
        "COPY (SELECT %d AS version, lpad('' || i, 60, 'x') || md5('' || i) AS s FROM range(%d) r(i)) TO '%s'"
            .formatted(version, rows, name));
    return folder.resolve(name);
  }

  private static void readVersion(ResultSet rows, int version) throws SQLException {
    while (rows.next()) {
      assertThat(rows.getInt("version")).isEqualTo(version);
    }
  }
}

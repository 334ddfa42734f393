package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command and driver, started as a user starts them. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PackagesIT {
  private static final String JOIN = "SELECT count(*) FROM t a JOIN t b ON a.n = b.n";
  private static final int TERMINATED = 143;

  @TempDir Path folder;

  @BeforeEach
  void writeTable() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        IntStream.range(0, 1000)
            .mapToObj(n -> n + "\n")
            .collect(Collectors.joining("", "n\n", "")));
  }

  @Test
  void aClosedPipeEndsTheCommandQuietly() throws IOException {
    String line =
        "echo \"SELECT 'é' AS e FROM t a, t b, t c\" | '%s' '%s' --format csv | head -2; echo ${PIPESTATUS[1]}";
    try (Child child =
        new Child(
            folder, line.formatted(Child.SLUICE, folder).replace("é", "$(printf '\\303\\251')"))) {
      assertThat(child.rest()).isEqualTo("e\né\n141");
    }
  }

  @Test
  void aServerAnswersOnLoopbackAndStopsCleanlyOnSigterm() throws Exception {
    try (Child server =
        new Child(folder, "exec '%s' serve '%s' --port 0".formatted(Child.SLUICE, folder))) {
      String ready = server.await("\n");
      assertThat(ready).startsWith("Sluice is ready at jdbc:sluice://127.0.0.1:");
      try (Connection connection = DriverManager.getConnection(ready.split(" ")[4])) {
        assertThat(connection.createStatement().executeQuery("SELECT * FROM t a, t b, t c").next())
            .isTrue();

        server.process.toHandle().destroy();

        assertThat(server.rest()).matches("\\S+ user=- connection=1 outcome=closed .*");
        assertThat(server.process.waitFor()).isEqualTo(TERMINATED);
      }
    }
  }

  @Test
  void theDemoShowsAPlanRowsAndBothSchedulers() throws Exception {
    try (Child demo = new Child(folder, "exec '%s' demo --set threads=2".formatted(Child.SLUICE))) {
      assertThat(demo.rest())
          .containsSubsequence(
              "Join", "| cats", "synchronous:", "worker 1", "progressive:", "worker 1");
      assertThat(demo.process.waitFor()).isZero();
    }
  }

  @Test
  void simulateEndsWithTheSpeedUpAndSavesAProfile() throws Exception {
    Path page = folder.resolve("run.html");
    String line = "exec '%s' simulate '%s' --workers 8 --profile '%s' -e '%s'";
    try (Child simulate = new Child(folder, line.formatted(Child.SLUICE, folder, page, JOIN))) {
      assertThat(simulate.rest()).matches("(?s).*\\nspeed-up [0-9.]+ on 8 simulated workers");
      assertThat(simulate.process.waitFor()).isZero();
      assertThat(page).content().contains("worker 7");
    }
  }

  @Test
  void theDriverJarNeedsNothingElse() throws IOException, SQLException {
    URL[] jar = {Path.of("../calcite-adapter/target/sluice-jdbc.jar").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader())) {
      List<Driver> drivers =
          ServiceLoader.load(Driver.class, loader).stream()
              .map(ServiceLoader.Provider::get)
              .toList();
      assertThat(drivers).hasSize(1);
      try (Connection connection =
          drivers.get(0).connect("jdbc:sluice:" + folder, new Properties())) {
        connection
            .createStatement()
            .execute("COPY (" + JOIN + ") TO '" + folder.resolve("p.parquet") + "'");
        ResultSet result = connection.createStatement().executeQuery("SELECT * FROM p");
        assertThat(result.next()).isTrue();
        assertThat(result.getLong(1)).isEqualTo(1000);
      }
    }
  }
}

package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Properties;
import java.util.ServiceLoader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The driver jar leaves out some of Calcite's libraries. So all the SQL that the tests know also
 * runs on that jar alone, where a class that is missed shows.
 */
class DriverJarIT {
  private static URLClassLoader loader;
  private static Driver driver;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    URL[] jar = {Path.of("../calcite-adapter/target/sluice-jdbc.jar").toUri().toURL()};
    loader = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader());
    driver = ServiceLoader.load(Driver.class, loader).findFirst().orElseThrow();
  }

  @AfterAll
  static void unload() throws IOException {
    loader.close();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.sluice.sqltests.ScriptsTest#scripts")
  void runsEveryScript(String name) throws Exception {
    try (Connection connection = connect()) {
      assertThat(new Script(ScriptsTest.ROOT.resolve(name)).run(connection)).isEmpty();
    }
  }

  @Test
  void hasEveryFunction() throws Exception {
    try (Connection connection = connect()) {
      SqlPageTest.assertExamplesHold(connection);
    }
  }

  private Connection connect() throws SQLException {
    return driver.connect("jdbc:sluice:" + folder + ";threads=2", new Properties());
  }
}

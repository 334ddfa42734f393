package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real files behind a query that spills. */
@Timeout(60)
class TemporaryFilesTest {
  private static final String SORT = "SELECT md5('' || i) AS s FROM range(50000) r(i) ORDER BY s";

  @TempDir Path folder;
  @TempDir Path temp;

  /** A file without a name goes with its process, however that ends. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void theyArePrivateAndHaveNoName() throws Exception {
    try (Rig rig = open();
        Statement statement = rig.connection().createStatement()) {
      ResultSet unread = statement.executeQuery(SORT);
      assertThat(temp).isEmptyDirectory();
      assertThat(openFiles()).isNotEmpty();
      for (Path file : openFiles()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .isEqualTo("rw-------");
      }
      unread.close();
      assertThat(openFiles()).isEmpty();
    }
  }

  @Test
  void thoseOfAKilledProcessAreRemovedAndNoOthers() throws Exception {
    Path leftover = Files.createFile(temp.resolve("sluice-1.spill"));
    Path other = Files.createFile(temp.resolve("notes.spill"));
    Files.setLastModifiedTime(leftover, FileTime.fromMillis(0));
    Files.setLastModifiedTime(other, FileTime.fromMillis(0));
    try (Rig rig = open()) {
      rig.query(SORT);
    }
    assertThat(temp.toFile().list()).containsExactly("notes.spill");
  }

  @Test
  void aDirectoryThatCannotBeUsedIsNamed() throws Exception {
    try (Rig rig = open()) {
      Files.delete(temp);
      Files.createFile(temp);
      Rig.assertFails("58030", "tempDirectory " + temp, () -> rig.query(SORT));
      rig.assertHoldsNothing();
    }
  }

  private Rig open() throws SQLException {
    return new Rig(folder, Workload.TIGHT + ";threads=2;tempDirectory=" + temp);
  }

  /** This process's descriptors of files in the temporary directory. */
  private List<Path> openFiles() throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          if (Files.readSymbolicLink(descriptor).startsWith(temp.toRealPath())) {
            found.add(descriptor);
          }
        } catch (NoSuchFileException closedMeanwhile) {
          // It was the listing's own, or another thread's.
        }
      }
    }
    return found;
  }
}

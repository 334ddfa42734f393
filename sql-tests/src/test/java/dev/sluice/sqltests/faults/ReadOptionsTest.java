package dev.sluice.sqltests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvListOptionsTest {
  @Test
  void eachItemOfAListCountsAndMayHoldAComma(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("t.csv"), "k;v\na;NA\nb;-9,99\nc;1\n");
    String from = "read_csv('t.csv', nullstr = ['NA', '-9,99'], names = ['k', 'net, EUR'])";
    try (Rig rig = new Rig(folder, "threads=1")) {
      assertThat(rig.query("FROM " + from + " WHERE \"net, EUR\" IS NULL").rows()).hasSize(2);
    }
  }
}

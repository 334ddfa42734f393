package dev.sluice.adapter.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class AddressTest {
  @Test
  void theUrlWinsOverProperties() {
    Address address =
        Address.parse(
            "jdbc:sluice:my data; THREADS = 3;", Map.of("threads", "2", "batchRows", "5"));

    assertThat(address.location()).isEqualTo("my data");
    assertThat(address.settings().threads()).isEqualTo(3);
    assertThat(address.settings().batchRows()).isEqualTo(5);
  }

  @Test
  void aSemicolonMayStandInAFolderOrAPassword() {
    Address address = Address.parse("jdbc:sluice:a;b;password=c;d", Map.of());

    assertThat(address.location()).isEqualTo("a;b");
    assertThat(address.properties()).containsOnly(Map.entry("password", "c;d"));
    assertThat(address).hasToString("jdbc:sluice:a;b");
  }
}

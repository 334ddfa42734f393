package dev.sluice.sqltests.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The list excuses what it names, and nothing else. */
class KnownMissesTest {
  private final KnownMisses known = KnownMisses.of(List.of("# Why", "a.test:7 22003", ""));

  @Test
  void listedMissesAndOtherPassesAreExpected() {
    assertThat(known.surprise("a.test:7", Optional.of("22003 Overflow"))).isEmpty();
    assertThat(known.surprise("a.test:9", Optional.empty())).isEmpty();
  }

  @Test
  void newMissesOtherSymptomsAndListedPassesAreSurprises() {
    assertThat(known.surprise("a.test:9", Optional.of("22003 Overflow"))).isPresent();
    assertThat(known.surprise("a.test:7", Optional.of("rows [1], expected [2]"))).isPresent();
    assertThat(known.surprise("a.test:7", Optional.empty())).isPresent();
  }
}

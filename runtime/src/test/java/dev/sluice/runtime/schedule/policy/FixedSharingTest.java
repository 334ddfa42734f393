package dev.sluice.runtime.schedule.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.plan.Home;
import java.util.List;
import org.junit.jupiter.api.Test;

class FixedSharingTest {
  @Test
  void eachFurtherWorkerGoesToTheSlowestPosition() {
    assertThat(FixedSharing.assign(List.of(1.0, 6.0, 3.0), new Home(2, 11)))
        .containsExactly(new Home(2, 2), new Home(3, 8), new Home(9, 11));
  }

  @Test
  void withFewerWorkersThanPositionsEachTakesARun() {
    assertThat(FixedSharing.assign(List.of(1.0, 1.0, 1.0, 3.0), new Home(0, 1)))
        .containsExactly(new Home(0, 0), new Home(0, 0), new Home(0, 0), new Home(1, 1));
  }
}

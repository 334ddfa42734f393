package dev.sluice.runtime.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What an operator that can spill is allowed beside others. */
class ReservationTest {
  private static final long LIMIT = 1 << 20;

  private final MemoryPool pool = new MemoryPool(LIMIT);
  private final Reservation build = pool.reserve("build");
  private final Reservation others = pool.reserve("others");

  @AfterEach
  void close() {
    build.close();
    others.close();
    pool.close();
  }

  @Test
  void aClaimKeepsRoomUntilItIsDropped() {
    others.claim(LIMIT / 2);
    assertThat(build.mayGrowBy(LIMIT / 4)).isFalse();
    others.dropClaim();
    assertThat(build.mayGrowBy(LIMIT / 4)).isTrue();
  }

  @Test
  void claimsBeyondTheLimitLeaveASmallShare() {
    for (int scan = 0; scan < 6; scan++) {
      others.newPart().claim(LIMIT / 4);
    }
    assertThat(build.allowance()).isEqualTo(LIMIT / 32);
  }

  @Test
  void nothingIsAllowedOnceAllIsAllocated() {
    others.allocate(LIMIT);
    assertThat(build.allowance()).isZero();
  }
}

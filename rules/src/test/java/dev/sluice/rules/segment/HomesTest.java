package dev.sluice.rules.segment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.rules.physical.SluiceRoot;
import dev.sluice.runtime.plan.Home;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;

class HomesTest {
  @Test
  void independentSegmentsDivideTheWorkersByCost() {
    Map<Integer, SluiceRoot.Pipeline> plan =
        Map.of(1, segment(3e6), 2, segment(1e6), 0, segment(1, 1, 2));

    assertThat(homes(new Homes(8, true), plan))
        .isEqualTo(Map.of(1, new Home(0, 5), 2, new Home(6, 7), 0, new Home(0, 7)));
    assertThat(homes(new Homes(8, false), plan).values()).containsOnly(new Home(0, 7));
  }

  @Test
  void aSegmentIsAsDearAsAllThatItWaitsFor() {
    Map<Integer, SluiceRoot.Pipeline> plan =
        Map.of(3, segment(3e6), 1, segment(1, 3), 2, segment(1e6), 0, segment(1, 1, 2));

    assertThat(homes(new Homes(4, true), plan))
        .containsAllEntriesOf(Map.of(3, new Home(0, 2), 1, new Home(0, 2), 2, new Home(3, 3)));
  }

  @Test
  void segmentsThatRunInTurnEachHaveAllWorkers() {
    Map<Integer, SluiceRoot.Pipeline> plan =
        Map.of(2, segment(1e6), 1, segment(1e6, 2), 0, segment(1, 1, 2));

    assertThat(new Homes(4, true).place(0, plan))
        .extracting(SluiceRoot.Placement::sink)
        .containsExactly(2, 1, 0);
    assertThat(homes(new Homes(4, true), plan).values()).containsOnly(new Home(0, 3));
  }

  @Test
  void partsCoverTheHomeAndOverlapOnlyWhenWorkersAreShort() {
    Random random = new Random(3);
    for (int trial = 0; trial < 1000; trial++) {
      Home home = new Home(2, 2 + random.nextInt(8));
      List<Double> costs =
          random.doubles(1 + random.nextInt(10)).map(x -> Math.pow(1e6, x)).boxed().toList();

      List<Integer> used =
          Homes.divide(home, costs).stream()
              .peek(part -> assertThat(part.first()).isLessThanOrEqualTo(part.last()))
              .flatMap(HomesTest::workers)
              .toList();

      List<Integer> all = workers(home).toList();
      assertThat(used).hasSameElementsAs(all);
      if (costs.size() <= all.size()) {
        assertThat(used).doesNotHaveDuplicates();
      }
    }
  }

  private static Stream<Integer> workers(Home home) {
    return IntStream.rangeClosed(home.first(), home.last()).boxed();
  }

  private static SluiceRoot.Pipeline segment(double cost, int... waitsFor) {
    return new SluiceRoot.Pipeline(ImmutableBitSet.of(waitsFor), cost);
  }

  private static Map<Integer, Home> homes(Homes homes, Map<Integer, SluiceRoot.Pipeline> plan) {
    return homes.place(0, plan).stream()
        .collect(Collectors.toMap(SluiceRoot.Placement::sink, SluiceRoot.Placement::home));
  }
}

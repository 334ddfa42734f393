package dev.sluice.cluster.member;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RosterTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 64})
  void nodesOwnEqualSharesAndMostlyThoseThatIgniteGaveThem(int nodes) {
    List<Peer> peers =
        IntStream.range(0, nodes).mapToObj(n -> new Peer(new UUID(0, n), "host", n, n)).toList();
    int[] preferred = new Random(nodes).ints(Roster.PARTITIONS, 0, nodes).toArray();

    Roster roster = Roster.even(peers, preferred);

    int fair = Roster.PARTITIONS / nodes;
    for (int node = 0; node < nodes; node++) {
      assertThat(roster.partitionsOf(node).cardinality()).isBetween(fair, fair + 1);
    }
    assertThat(IntStream.range(0, preferred.length).filter(p -> roster.owners()[p] != preferred[p]))
        .hasSizeLessThan(Roster.PARTITIONS / 6);
  }
}

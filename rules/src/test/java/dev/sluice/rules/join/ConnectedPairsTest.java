package dev.sluice.rules.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ConnectedPairsTest {
  @Test
  void listsExactlyThePairsThatBruteForceFinds() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      long[] graph = randomGraph(random, 1 + random.nextInt(8), random.nextDouble());
      List<ConnectedPairs.Pair> pairs = ConnectedPairs.of(graph, Integer.MAX_VALUE);

      List<Set<Long>> found =
          pairs.stream().map(pair -> Set.of(pair.left(), pair.right())).toList();
      assertThat(new HashSet<>(found))
          .as(Arrays.toString(graph))
          .hasSameSizeAs(found)
          .isEqualTo(bruteForce(graph));
      assertThat(pairs).isSortedAccordingTo(Comparator.comparingInt(ConnectedPairs.Pair::size));
    }
  }

  @Test
  void aChainHasACubicNumberOfPairs() {
    long[] chain = new long[30];
    for (int node = 1; node < chain.length; node++) {
      connect(chain, node - 1, node);
    }
    int pairs = (30 * 30 * 30 - 30) / 6;

    assertThat(ConnectedPairs.of(chain, pairs)).hasSize(pairs);
    assertThat(ConnectedPairs.of(chain, pairs - 1)).isNull();
  }

  @Test
  void givesUpOnTheLargestClique() {
    assertThat(ConnectedPairs.of(randomGraph(new Random(1), ConnectedPairs.MAX_NODES, 1), 1000))
        .isNull();
  }

  private static Set<Set<Long>> bruteForce(long[] graph) {
    Set<Set<Long>> pairs = new HashSet<>();
    for (long left = 1; left < 1L << graph.length; left++) {
      for (long right = 1; right < left; right++) {
        if ((left & right) == 0
            && isConnected(graph, left)
            && isConnected(graph, right)
            && isConnected(graph, left | right)) {
          pairs.add(Set.of(left, right));
        }
      }
    }
    return pairs;
  }

  private static boolean isConnected(long[] graph, long set) {
    long reached = Long.lowestOneBit(set);
    for (int round = 0; round < graph.length; round++) {
      for (int node = 0; node < graph.length; node++) {
        reached |= (reached >> node & 1) == 0 ? 0 : graph[node] & set;
      }
    }
    return reached == set;
  }

  private static long[] randomGraph(Random random, int nodes, double density) {
    long[] graph = new long[nodes];
    for (int a = 0; a < nodes; a++) {
      for (int b = 0; b < a; b++) {
        if (random.nextDouble() < density) {
          connect(graph, a, b);
        }
      }
    }
    return graph;
  }

  private static void connect(long[] graph, int a, int b) {
    graph[a] |= 1L << b;
    graph[b] |= 1L << a;
  }
}

package dev.sluice.rules.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sluice.rules.FakeTables;
import dev.sluice.rules.Planner;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.Estimator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JoinEnumeratorTest {
  @Test
  void findsTheCheapestOfAllTreesWithoutCrossProducts() {
    Random random = new Random(2);
    for (int trial = 0; trial < 60; trial++) {
      String sql = randomQuery(random, 2 + random.nextInt(5));
      JoinCosting costing = costing(randomTables(random, 6), sql);

      double found = JoinEnumerator.solve(costing).trees().plain().cost();

      double cheapest =
          everyTree(costing, costing.leaves()).stream()
              .mapToDouble(tree -> tree.trees().plain().cost())
              .min()
              .orElseThrow();
      assertThat(found).as(sql).isCloseTo(cheapest, withinPercentage(1e-6));
    }
  }

  /** Each tree as a subset of its own, so that nothing is pruned on the way. */
  private static List<Subset> everyTree(JoinCosting costing, List<Subset> leaves) {
    if (leaves.size() == 1) {
      return leaves;
    }
    List<Subset> trees = new ArrayList<>();
    for (int split = 1; split < 1 << (leaves.size() - 1); split++) {
      List<Subset> left = new ArrayList<>();
      List<Subset> right = new ArrayList<>();
      for (int i = 0; i < leaves.size(); i++) {
        ((split >> i & 1) == 1 ? left : right).add(leaves.get(i));
      }
      for (Subset a : everyTree(costing, left)) {
        for (Subset b : everyTree(costing, right)) {
          Link link = Link.between(a, b);
          if (link != null && !link.isCrossProduct()) {
            trees.add(costing.join(link, null));
          }
        }
      }
    }
    return trees;
  }

  private static JoinCosting costing(FakeTables tables, String sql) {
    Statement statement = Planner.rewrite(tables.convert(sql));
    Estimator estimator = new Estimator(statement.columns(), tables);
    JoinGraph graph =
        GraphBuilder.build(
            statement.result().relation(),
            Map.of(),
            statement.result().columnSet(),
            new JoinRegions(estimator.bounds()),
            (leaf, live) -> leaf);
    return new JoinCosting(
        graph, statement.columns(), estimator, new LinkEstimator(graph, estimator), subset -> {});
  }

  /** With keys of one domain, and no join below one row, sizes do not depend on the order. */
  private static FakeTables randomTables(Random random, int count) {
    FakeTables tables = new FakeTables();
    int distinct = 500 + random.nextInt(4000);
    for (int i = 0; i < count; i++) {
      String columns =
          IntStream.range(0, count)
              .mapToObj(column -> "c" + column + ":" + distinct)
              .collect(Collectors.joining(" "));
      tables.add("t" + i, (long) (5_000 * Math.pow(100, random.nextDouble())), columns);
    }
    return tables;
  }

  /** A random tree of equalities, some of which share a column, and comparisons that add cycles. */
  private static String randomQuery(Random random, int count) {
    List<String> conditions = new ArrayList<>();
    for (int i = 1; i < count; i++) {
      conditions.add("t%d.c%d = t%d.c0".formatted(random.nextInt(i), random.nextInt(i + 1), i));
      if (random.nextInt(3) == 0) {
        conditions.add("t%d.c1 < t%d.c2".formatted(random.nextInt(i), i));
      }
    }
    return "SELECT t0.c5, t1.c4 FROM "
        + IntStream.range(0, count).mapToObj(i -> "t" + i).collect(Collectors.joining(", "))
        + " WHERE "
        + String.join(" AND ", conditions);
  }
}

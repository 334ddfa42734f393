package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JoinOrderTest {
  private final FakeTables tables =
      new FakeTables()
          .add("sales", 10_000_000, "item:100000 shop:1000 buyer:1000000 amount:5000")
          .add("items", 100_000, "item:100000 maker:1000 title:100000:text")
          .add("makers", 1_000, "maker:1000 country:100")
          .add("shops", 1_000, "shop:1000 town:200")
          .add("towns", 200, "town:200 region:10")
          .add("tags", 2_000_000, "item:100000 tag:50");

  @Test
  void buildsOnTheSmallerSideWhicheverIsWrittenFirst() {
    assertThat(outline("items i JOIN sales s ON i.item = s.item")).isEqualTo("(sales, items)");
    assertThat(outline("sales s JOIN items i ON i.item = s.item")).isEqualTo("(sales, items)");
  }

  @Test
  void aSnowflakeGetsABushyTree() {
    assertThat(
            outline(
                """
                makers m, towns t, sales s, items i, shops h
                WHERE s.item = i.item AND i.maker = m.maker AND m.country = 1
                  AND s.shop = h.shop AND h.town = t.town AND t.region = 1"""))
        .isEqualTo("((sales, (items, makers)), (shops, towns))");
  }

  @Test
  void aShrinkingJoinComesBeforeAnExpandingOne() {
    assertThat(
            outline(
                "tags g JOIN sales s ON g.item = s.item JOIN shops h ON s.shop = h.shop AND h.town = 3"))
        .contains("(sales, shops)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sales s LEFT JOIN shops h ON s.shop = h.shop                                  | PROBE_OUTER(sales, shops)
          shops h LEFT JOIN sales s ON s.shop = h.shop                                  | BUILD_OUTER(sales, shops)
          shops h FULL JOIN sales s ON s.shop = h.shop                                  | FULL_OUTER(sales, shops)
          sales s WHERE EXISTS (SELECT 1 FROM shops h WHERE h.shop = s.shop)            | PROBE_SEMI(sales, shops)
          shops s WHERE EXISTS (SELECT 1 FROM sales h WHERE h.shop = s.shop)            | BUILD_SEMI(sales, shops)
          sales s WHERE NOT EXISTS (SELECT 1 FROM shops h WHERE h.shop = s.shop)        | PROBE_ANTI(sales, shops)
          shops s WHERE NOT EXISTS (SELECT 1 FROM sales h WHERE h.shop = s.shop)        | BUILD_ANTI(sales, shops)
          """)
  void everyKindOfJoinBuildsOnItsSmallerSide(String from, String expected) {
    assertThat(outline(from)).isEqualTo(expected);
  }

  @Test
  void aSemiJoinMovesToTheTableThatItFilters() {
    assertThat(
            outline(
                "sales s JOIN items i ON s.item = i.item WHERE i.maker IN (SELECT maker FROM makers WHERE country = 1)"))
        .isEqualTo("(sales, PROBE_SEMI(items, makers))");
  }

  @Test
  void anOuterJoinWaitsUntilInnerJoinsHaveDroppedRows() {
    assertThat(
            outline(
                "sales s LEFT JOIN items i ON s.item = i.item JOIN shops h ON s.shop = h.shop AND h.town = 3"))
        .contains("(sales, shops)");
  }

  @Test
  void aCrossProductIsMadeOnlyBetweenUnconnectedParts() {
    Planned plan =
        tables.plan(
            "SELECT 1 FROM items i, shops h, makers m, towns t WHERE i.maker = m.maker AND h.town = t.town");

    assertThat(plan.outline()).isEqualTo("((items, makers), (shops, towns))");
  }

  @Test
  void anOuterJoinOnTwoUnconnectedTablesComesAfterTheirCrossProduct() {
    assertThat(
            outline(
                "makers m CROSS JOIN towns t LEFT JOIN sales s ON s.item = m.maker AND s.shop = t.town"))
        .isEqualTo("BUILD_OUTER(sales, (makers, towns))");
  }

  @Test
  void aConditionThatCanFailSeesNoMoreRowsThanAsWritten() {
    Planned plan =
        tables.plan(
            """
            SELECT 1 FROM sales s JOIN items i ON s.item = i.item
              JOIN makers m ON i.maker = m.maker WHERE m.country / i.item > 1""");

    assertThat(plan.all(PlanNode.Join.class))
        .filteredOn(join -> join.condition() != null)
        .allSatisfy(join -> assertThat(Planned.outline(join)).contains("sales"));
  }

  @ParameterizedTest
  @CsvSource({"17, 1", "17, 17", "64, 1", "64, 3", "64, 64", "100, 2"})
  void largeJoinsHaveNoCrossProduct(int count, int children) {
    List<String> from = new ArrayList<>();
    List<String> conditions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      tables.add("t" + i, 1000 + 37L * i, "id:1000 parent:900 x:10");
      // Scatters the tables, so that neighbours in the text are not neighbours in the graph.
      from.add("t" + (i * 7 % count));
      conditions.add(i == 0 ? "t0.x = 1" : "t%d.parent = t%d.id".formatted(i, (i - 1) / children));
    }

    Planned plan =
        tables.plan(
            "SELECT t0.x FROM "
                + String.join(", ", from)
                + " WHERE "
                + String.join(" AND ", conditions));

    assertThat(plan.all(PlanNode.Join.class))
        .hasSize(count - 1)
        .allMatch(join -> !join.keys().isEmpty());
  }

  @Test
  void keysOfMixedTypesAndExpressionsAreHashed() {
    tables.add("wide", 100, "b:100:bigint d:100:decimal f:100:double");

    for (String key : List.of("w.b", "w.d", "w.f", "w.b + 1", "MOD(w.b, 7)")) {
      PlanNode.Join join =
          tables
              .plan("SELECT 1 FROM sales s JOIN wide w ON s.item = " + key)
              .only(PlanNode.Join.class);
      assertThat(join.keys()).as(key).hasSize(1);
      assertThat(join.condition()).as(key).isNull();
    }
  }

  @Test
  void integersOfDifferentWidthsAreComparedWithoutACast() {
    tables.add("wide", 100, "b:100:bigint");

    assertThat(tables.plan("SELECT 1 FROM sales s, wide w WHERE s.item = w.b").runtimeFilters())
        .containsExactly("item in wide");
  }

  @Test
  void notInIsAMarkJoinWhoseKeyMayBeUnknown() {
    PlanNode.Join join =
        tables
            .plan("SELECT 1 FROM sales WHERE shop NOT IN (SELECT shop FROM shops)")
            .only(PlanNode.Join.class);

    assertThat(join.kind()).isEqualTo(JoinKind.MARK);
    assertThat(join.keys()).extracting(JoinKey::nulls).containsExactly(JoinKey.Nulls.UNKNOWN);
  }

  @Test
  void planningCanBeCancelled() {
    RelNode query = tables.convert("SELECT 1 FROM sales s, items i WHERE s.item = i.item");
    Runnable cancel =
        () -> {
          throw new SluiceException(ErrorCode.CANCELLED, "Cancelled");
        };

    assertThatThrownBy(() -> Planner.plan(query, new PlannerOptions(2, tables, cancel, true)))
        .hasMessage("Cancelled");
  }

  private String outline(String from) {
    return tables.plan("SELECT * FROM " + from).outline();
  }
}

package dev.sluice.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class EstimatesTest {
  private final FakeTables tables =
      new FakeTables()
          .add("lines", 6_000_000, "part:200000 supplier:10000 price:1000 note:6000000:text")
          .add("stock", 800_000, "part:200000 supplier:10000 units:100")
          .add("parts", 200_000, "part:200000 colour:20")
          .add("clicks", 100_000, "visitor:10000:hot")
          .combine(800_000, "part", "supplier");

  @Test
  void aFilterOnADimensionThinsTheFactsInProportion() {
    assertRows("SELECT 1 FROM lines l, parts p WHERE l.part = p.part AND p.colour = 3", 300_000);
  }

  @Test
  void aCompositeKeyIsAsSelectiveAsItsCombinationsAreMany() {
    assertRows(
        "SELECT 1 FROM lines l, stock s WHERE l.part = s.part AND l.supplier = s.supplier",
        6_000_000);
  }

  @Test
  void anImpliedEqualityIsNotCountedTwice() {
    assertRows(
        "SELECT 1 FROM lines l, parts p, parts q WHERE l.part = p.part AND p.part = q.part AND q.part = l.part",
        6_000_000);
  }

  @Test
  void aConstantOnBothSidesOfAKeyIsNotCountedTwice() {
    assertRows("SELECT 1 FROM lines l, stock s WHERE l.part = s.part AND s.part = 5", 30 * 4);
  }

  @Test
  void frequentValuesDominateASkewedJoin() {
    assertRows(
        "SELECT 1 FROM clicks a, clicks b WHERE a.visitor = b.visitor",
        10_000.0 * 10_000 + 9 * 90_000);
  }

  @Test
  void aSemiJoinKeepsTheRowsWhoseValueOccurs() {
    assertRows(
        "SELECT 1 FROM lines WHERE part IN (SELECT part FROM parts WHERE colour = 3)", 300_000);
  }

  @Test
  void groupsAreAtMostTheCombinationsOfTheKeys() {
    assertRows("SELECT DISTINCT price FROM lines", 1_000);
    assertRows("SELECT DISTINCT part, colour FROM parts", 200_000);
  }

  @Test
  void columnsThatAreOnlyCarriedAreNotAskedAbout() {
    tables.plan("SELECT l.note, l.price, p.colour FROM lines l, parts p WHERE l.part = p.part");

    assertThat(tables.asked()).containsExactly("part");
  }

  private void assertRows(String sql, double expected) {
    assertThat(tables.plan(sql).rows()).isCloseTo(expected, withinPercentage(5));
  }
}

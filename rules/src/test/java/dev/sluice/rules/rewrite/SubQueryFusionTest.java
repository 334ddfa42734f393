package dev.sluice.rules.rewrite;

import static dev.sluice.rules.rewrite.Rewrites.outline;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.translate.Translator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubQueryFusionTest {
  @Test
  void likeSubQueriesShareOneScanAndOneJoin() {
    assertThat(outline(fourOf("select max(x) from s where s.k = t.k and s.y = %d")))
        .isEqualTo("LEFT(t, Aggregate(s[s.y IN (0, 1, 2, 3)]) ON s.k = t.k)");
    assertThat(outline(fourOf("select sum(x + %d) from s"))).isEqualTo("INNER(t, Aggregate(s))");
  }

  @Test
  void soDoLikeTestsOfExistence() {
    String sql =
        fourOf("select 1 from s where s.k = t.k and s.y = %d").replace("(select", "exists (select");
    assertThat(outline(sql)).isEqualTo("LEFT(t, Aggregate(s[s.y IN (0, 1, 2, 3)]) ON s.k = t.k)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select max(x) from s where s.k = t.k + %d",
        "select max(10 / x) from s where s.y = %d",
        "select max(x) from s where s.k < t.k and s.y = %d",
        "select max(s.x) from s, u where s.k = u.k and u.y = %d"
      })
  void notIfTheyDifferInACorrelationCanFailOrWouldJoinMoreRows(String subQuery) {
    Statement written = Translator.translate(Rewrites.convert(fourOf(subQuery)));
    assertThat(SubQueryFusion.apply(written).result().relation())
        .isSameAs(written.result().relation());
  }

  private static String fourOf(String subQuery) {
    return IntStream.range(0, 4)
        .mapToObj(i -> "(" + subQuery.formatted(i) + ")")
        .collect(Collectors.joining(", ", "select ", " from t"));
  }
}

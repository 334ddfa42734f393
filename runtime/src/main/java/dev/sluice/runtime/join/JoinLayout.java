package dev.sluice.runtime.join;

import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a join needs of its two sides, worked out once from the plan.
 *
 * <p>The build keeps only the columns that are used, as its <em>stored</em> row: first the keys,
 * then the others that the condition or the output names.
 */
final class JoinLayout {
  final PlanNode.Join node;
  final int probeWidth;
  final int buildWidth;
  final int[] probeKeys;

  /** For each stored column, its number in the build's input, and its type. */
  final int[] stored;

  final List<Type> storedTypes;

  /** The keys' positions in the stored row: 0, 1, 2 and so on. */
  final int[] storedKeys;

  /** The stored columns that the condition or the output names. */
  final BitSet payload = new BitSet();

  private final int[] storedPosition;

  JoinLayout(PlanNode.Join node) {
    this.node = node;
    List<Type> buildTypes = node.build().types();
    probeWidth = node.probe().types().size();
    buildWidth = buildTypes.size();
    probeKeys = node.keys().stream().mapToInt(JoinKey::probeColumn).toArray();
    storedKeys = IntStream.range(0, probeKeys.length).toArray();

    List<Integer> columns = new ArrayList<>();
    node.keys().forEach(key -> columns.add(key.buildColumn()));
    BitSet used = node.condition() == null ? new BitSet() : Exprs.columns(node.condition());
    node.output().forEach(used::set);
    storedPosition = new int[buildWidth];
    for (int c = 0; c < buildWidth; c++) {
      if (used.get(probeWidth + c)) {
        if (!columns.contains(c)) {
          columns.add(c);
        }
        storedPosition[c] = columns.indexOf(c);
        payload.set(storedPosition[c]);
      }
    }
    stored = columns.stream().mapToInt(c -> c).toArray();
    storedTypes = columns.stream().map(buildTypes::get).toList();
  }

  /** The position in the stored row of a build column, numbered as in the join. */
  int storedPosition(int column) {
    return storedPosition[column - probeWidth];
  }

  boolean isMark(int column) {
    return column == probeWidth + buildWidth;
  }

  int keyCount() {
    return probeKeys.length;
  }

  boolean nullsMatch(int key) {
    return node.keys().get(key).nulls() == JoinKey.Nulls.EQUAL;
  }

  boolean isNullAware() {
    return keyCount() == 1 && node.keys().get(0).nulls() == JoinKey.Nulls.UNKNOWN;
  }

  /** Whether matching pairs are output. */
  boolean emitsPairs() {
    return switch (node.kind()) {
      case INNER, PROBE_OUTER, BUILD_OUTER, FULL_OUTER -> true;
      default -> false;
    };
  }

  /** Whether the output depends on which probe rows found a match. */
  boolean tracksProbe() {
    return keepsUnmatchedProbe() || node.kind() == JoinKind.PROBE_SEMI;
  }

  boolean tracksBuild() {
    return node.kind().tracksBuild();
  }

  boolean keepsUnmatchedProbe() {
    return switch (node.kind()) {
      case PROBE_OUTER, FULL_OUTER, PROBE_ANTI, MARK -> true;
      default -> false;
    };
  }

  boolean keepsUnmatchedBuild() {
    return switch (node.kind()) {
      case BUILD_OUTER, FULL_OUTER, BUILD_ANTI -> true;
      default -> false;
    };
  }

  /** Whether one match settles a probe row. */
  boolean needsFirstMatchOnly() {
    return !emitsPairs() && !tracksBuild();
  }
}

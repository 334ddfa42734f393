package dev.sluice.rules.algebra;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * A join whose sides and keys are chosen. With no keys it is a nested-loop join.
 *
 * @param conditions what a pair with equal keys must also satisfy
 * @param mark the column that a mark join adds, or -1
 */
public record HashJoin(
    JoinKind kind,
    Relation probe,
    Relation build,
    List<JoinKey> keys,
    List<Expr> conditions,
    int mark,
    Size size,
    ImmutableBitSet columns)
    implements Relation {
  public HashJoin(
      JoinKind kind,
      Relation probe,
      Relation build,
      List<JoinKey> keys,
      List<Expr> conditions,
      int mark,
      Size size) {
    this(kind, probe, build, keys, conditions, mark, size, columns(kind, probe, build, mark));
  }

  /** How many pairs are expected to have equal keys, and how many rows to come out. */
  public record Size(double pairs, double rows) {}

  @Override
  public List<Relation> inputs() {
    return List.of(probe, build);
  }

  @Override
  public HashJoin withInputs(List<Relation> inputs) {
    return new HashJoin(kind, inputs.get(0), inputs.get(1), keys, conditions, mark, size);
  }

  @Override
  public Collection<Expr> expressions() {
    return conditions;
  }

  @Override
  public Relation mapExpressions(UnaryOperator<Expr> rewrite) {
    return new HashJoin(
        kind, probe, build, keys, conditions.stream().map(rewrite).toList(), mark, size);
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.visit(this);
  }

  private static ImmutableBitSet columns(JoinKind kind, Relation probe, Relation build, int mark) {
    return switch (kind) {
      case PROBE_SEMI, PROBE_ANTI -> probe.columns();
      case BUILD_SEMI, BUILD_ANTI -> build.columns();
      case MARK -> probe.columns().set(mark);
      case INNER, PROBE_OUTER, BUILD_OUTER, FULL_OUTER -> probe.columns().union(build.columns());
    };
  }

  @Override
  public ImmutableBitSet reads() {
    ImmutableBitSet.Builder read = Columns.of(conditions).rebuild();
    keys.forEach(key -> read.set(key.probeColumn()).set(key.buildColumn()));
    return read.build();
  }

  /** Whether a probe row that has no match leaves no trace in the output. */
  public static boolean dropsUnmatchedProbeRows(JoinKind kind) {
    return switch (kind) {
      case INNER, BUILD_OUTER, PROBE_SEMI, BUILD_SEMI, BUILD_ANTI -> true;
      case PROBE_OUTER, FULL_OUTER, PROBE_ANTI, MARK -> false;
    };
  }

  /** Whether a build row that has no match leaves no trace in the output. */
  public boolean dropsUnmatchedBuildRows() {
    return switch (kind) {
      case INNER, PROBE_OUTER, PROBE_SEMI, PROBE_ANTI, BUILD_SEMI -> true;
      case MARK -> keys.stream().noneMatch(key -> key.nulls() == JoinKey.Nulls.UNKNOWN);
      case BUILD_OUTER, FULL_OUTER, BUILD_ANTI -> false;
    };
  }

  /** Whether the columns of an input can be replaced by NULLs in the output. */
  public boolean pads(Relation input) {
    return kind == JoinKind.FULL_OUTER
        || kind == (input == probe ? JoinKind.BUILD_OUTER : JoinKind.PROBE_OUTER);
  }
}

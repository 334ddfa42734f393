package dev.sluice.rules.physical;

import dev.sluice.rules.function.RexRaising;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * Probes a {@link SluiceBuild} with the rows of its other input. The build is on the right, unless
 * it has the rows that a semi or anti join keeps: Calcite wants those on the left.
 */
public final class SluiceJoin extends Join implements SluiceRel {
  /**
   * What is joined to what, with columns counted as in {@link PlanNode.Join}.
   *
   * @param residual what a pair with equal keys must also satisfy
   */
  public record Match(JoinKind kind, List<JoinKey> keys, @Nullable Expr residual) {
    boolean buildsOnLeft() {
      return kind == JoinKind.BUILD_SEMI || kind == JoinKind.BUILD_ANTI;
    }
  }

  private final NodeInfo info;
  private final Match match;

  private SluiceJoin(
      RelTraitSet traits,
      NodeInfo info,
      RelNode left,
      RelNode right,
      Match match,
      RexNode condition) {
    super(
        left.getCluster(),
        traits,
        List.of(),
        left,
        right,
        condition,
        Set.of(),
        typeOf(match.kind()));
    this.info = info;
    this.match = match;
  }

  public static SluiceJoin create(NodeInfo info, SluiceRel probe, SluiceBuild build, Match match) {
    SluiceRel left = match.buildsOnLeft() ? build : probe;
    SluiceRel right = match.buildsOnLeft() ? probe : build;
    int probeWidth = width(probe);
    List<RexNode> columns =
        new ArrayList<>(RexRaising.columns(probe.getRowType(), probe == left ? 0 : width(build)));
    columns.addAll(RexRaising.columns(build.getRowType(), build == left ? 0 : probeWidth));
    RexBuilder rex = probe.getCluster().getRexBuilder();
    List<RexNode> conditions = new ArrayList<>();
    for (JoinKey key : match.keys()) {
      RexNode probed = columns.get(key.probeColumn());
      RexNode built = columns.get(probeWidth + key.buildColumn());
      // Calcite's mark is NULL wherever "=" is; with such a key the runtime's is FALSE.
      boolean neverNull = match.kind() == JoinKind.MARK && key.nulls() == JoinKey.Nulls.DISTINCT;
      boolean nullSafe = neverNull || key.nulls() == JoinKey.Nulls.EQUAL;
      conditions.add(
          rex.makeCall(
              nullSafe ? SqlStdOperatorTable.IS_NOT_DISTINCT_FROM : SqlStdOperatorTable.EQUALS,
              probed,
              built));
      if (neverNull) {
        conditions.add(rex.makeCall(SqlStdOperatorTable.IS_NOT_NULL, probed));
      }
    }
    RexRaising raising = new RexRaising(rex, columns);
    if (match.residual() != null) {
      conditions.add(raising.raise(match.residual()));
    }
    return new SluiceJoin(
        SluiceRel.traitsAbove(probe), info, left, right, match, raising.and(conditions));
  }

  public Match match() {
    return match;
  }

  public SluiceRel probe() {
    return input(match.buildsOnLeft() ? 1 : 0);
  }

  public SluiceBuild build() {
    return (SluiceBuild) input(match.buildsOnLeft() ? 0 : 1);
  }

  /** Whether a cluster joins the inputs a bucket at a time. */
  public boolean isPartitioned() {
    return probe() instanceof SluiceExchange exchange && !exchange.keys().isEmpty();
  }

  @Override
  public NodeInfo info() {
    return info;
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode other,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    Settled.requireSame(this, condition, other);
    Settled.requireSame(this, joinType, type);
    return new SluiceJoin(traits, info, left, right, match, condition);
  }

  @Override
  public PlanNode lower(Lowering lowering) {
    return lower(lowering, ImmutableIntList.identity(width(this)));
  }

  /** The operator that puts out the columns at some positions of this node's row. */
  PlanNode lower(Lowering lowering, List<Integer> positions) {
    List<Integer> output = positions.stream().map(this::runtimeColumn).toList();
    if (!isPartitioned()) {
      return operator(
          lowering, lowering.lower(probe()), (PlanNode.Build) lowering.lower(build()), output);
    }
    SluiceExchange probes = (SluiceExchange) probe();
    SluiceExchange builds = (SluiceExchange) build().input(0);
    PlanNode.Build table =
        new PlanNode.Build(lowering.idOf(build()), lowering.noRows(builds.types()));
    PlanNode.Join detached = operator(lowering, lowering.noRows(probes.types()), table, output);
    return new PlanNode.PartitionedJoin(
        detached.id(), lowering.noRows(List.of()), probes.stage(), builds.stage(), detached);
  }

  private PlanNode.Join operator(
      Lowering lowering, PlanNode probe, PlanNode.Build build, List<Integer> output) {
    return new PlanNode.Join(
        lowering.idOf(this), match.kind(), probe, build, match.keys(), match.residual(), output);
  }

  /**
   * The runtime counts the probe's columns, the build's and then the mark, whichever are put out.
   */
  private int runtimeColumn(int position) {
    if (match.buildsOnLeft()) {
      return width(probe()) + position;
    }
    boolean isMark = match.kind() == JoinKind.MARK && position == width(probe());
    return isMark ? position + width(build()) : position;
  }

  private static int width(RelNode node) {
    return node.getRowType().getFieldCount();
  }

  private static JoinRelType typeOf(JoinKind kind) {
    return switch (kind) {
      case INNER -> JoinRelType.INNER;
      case PROBE_OUTER -> JoinRelType.LEFT;
      case BUILD_OUTER -> JoinRelType.RIGHT;
      case FULL_OUTER -> JoinRelType.FULL;
      case PROBE_SEMI, BUILD_SEMI -> JoinRelType.SEMI;
      case PROBE_ANTI, BUILD_ANTI -> JoinRelType.ANTI;
      case MARK -> JoinRelType.LEFT_MARK;
    };
  }
}

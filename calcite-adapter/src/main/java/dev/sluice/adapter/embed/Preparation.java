package dev.sluice.adapter.embed;

import dev.sluice.rules.function.RexLowering;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mappings;

/**
 * The host's own rewrites that must come before regions are cut, since nothing moves across their
 * borders afterwards: filters go down to their tables, and unused columns go.
 */
final class Preparation {
  private Preparation() {}

  static RelNode apply(RelNode plan) {
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder()
                // AVG becomes SUM and COUNT, and the host divides them as it always does.
                .addRuleInstance(CoreRules.AGGREGATE_REDUCE_FUNCTIONS)
                .addRuleCollection(
                    List.of(
                        CoreRules.FILTER_INTO_JOIN,
                        CoreRules.JOIN_CONDITION_PUSH,
                        CoreRules.FILTER_PROJECT_TRANSPOSE,
                        CoreRules.FILTER_AGGREGATE_TRANSPOSE,
                        CoreRules.FILTER_SET_OP_TRANSPOSE,
                        CoreRules.FILTER_MERGE))
                .build());
    planner.setRoot(plan);
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null);
    return separate(new RelFieldTrimmer(null, builder).trim(planner.findBestExp()));
  }

  /** Splits the nodes of which Sluice can take only a part. */
  private static RelNode separate(RelNode original) {
    List<RelNode> inputs = original.getInputs().stream().map(Preparation::separate).toList();
    RelNode node =
        inputs.equals(original.getInputs())
            ? original
            : original.copy(original.getTraitSet(), inputs);
    if (node instanceof LogicalJoin join && join.getJoinType() == JoinRelType.INNER) {
      return split(
          join,
          join.getCondition(),
          part ->
              join.copy(
                  join.getTraitSet(),
                  part,
                  join.getLeft(),
                  join.getRight(),
                  JoinRelType.INNER,
                  false));
    }
    if (node instanceof LogicalFilter filter
        && readsFiles(filter)
        && filter.getVariablesSet().isEmpty()) {
      return split(
          filter,
          filter.getCondition(),
          part -> filter.copy(filter.getTraitSet(), filter.getInput(), part));
    }
    if (node instanceof LogicalProject project && readsFiles(project)) {
      return narrow(project);
    }
    return node;
  }

  private static boolean readsFiles(RelNode node) {
    return node instanceof FolderScan
        || node.getInputs().stream().anyMatch(Preparation::readsFiles);
  }

  /**
   * Leaves the conjuncts that only the host knows to a filter above. They may be the guards of
   * those that can fail, which therefore go with them.
   */
  private static RelNode split(RelNode node, RexNode condition, Function<RexNode, RelNode> with) {
    if (Portability.ofExpression(condition)) {
      return node;
    }
    Map<Boolean, List<RexNode>> parts =
        RelOptUtil.conjunctions(condition).stream()
            .collect(
                Collectors.partitioningBy(
                    part -> Portability.ofExpression(part) && !RexLowering.canFail(part)));
    List<RexNode> ours = Objects.requireNonNull(parts.get(true));
    if (ours.isEmpty()) {
      return node;
    }
    RexBuilder rex = node.getCluster().getRexBuilder();
    return LogicalFilter.create(
        with.apply(RexUtil.composeConjunction(rex, ours)),
        RexUtil.composeConjunction(rex, Objects.requireNonNull(parts.get(false))));
  }

  /** Puts the choice of columns below what only the host can compute, so that no more are read. */
  private static RelNode narrow(Project project) {
    if (project.getProjects().stream().allMatch(Portability::ofExpression)
        || !project.getVariablesSet().isEmpty()) {
      return project;
    }
    RelNode input = project.getInput();
    ImmutableBitSet used = RelOptUtil.InputFinder.bits(project.getProjects(), null);
    List<Integer> columns = used.isEmpty() ? List.of(0) : used.asList();
    Mappings.TargetMapping moved = Mappings.target(columns, input.getRowType().getFieldCount());
    return project.copy(
        project.getTraitSet().replace(RelCollations.EMPTY),
        RelOptUtil.createProject(input, columns),
        RexUtil.apply(moved, project.getProjects()),
        project.getRowType());
  }
}

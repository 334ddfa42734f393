package dev.sluice.adapter.sql;

import com.google.common.collect.ImmutableSet;
import dev.sluice.adapter.parser.Limits;
import dev.sluice.adapter.parser.SqlError;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlIdentifier;

/** A bound query: its plan, and the names of its columns, which unlike Calcite's may repeat. */
record Rows(RelNode rel, List<String> names) {
  Rows {
    if (names.size() > Limits.MAX_COLUMNS) {
      throw Limits.exceeded("columns in one query", Limits.MAX_COLUMNS);
    }
  }

  int width() {
    return names.size();
  }

  RexNode column(int index) {
    return RexInputRef.of(index, rel.getRowType());
  }

  /** References to the first columns. */
  List<RexNode> columns(int count) {
    return IntStream.range(0, count).mapToObj(this::column).toList();
  }

  /**
   * A column as coercion should see it: a constant if it is one, since that may have no type yet.
   */
  RexNode value(int index) {
    if (rel instanceof LogicalProject project) {
      RexNode value = project.getProjects().get(index);
      if (value instanceof RexLiteral || value instanceof RexDynamicParam) {
        return value;
      }
    }
    return column(index);
  }

  Rows with(RelNode sameColumns) {
    return new Rows(sameColumns, names);
  }

  Rows project(List<RexNode> values, List<String> newNames, Set<CorrelationId> variables) {
    return new Rows(
        RexUtil.isIdentity(values, rel.getRowType())
            ? rel
            : LogicalProject.create(rel, List.of(), values, newNames, variables),
        newNames);
  }

  /** Only the first columns. */
  Rows first(int count) {
    return project(columns(count), names.subList(0, count), Set.of());
  }

  Rows filter(RexNode condition, Set<CorrelationId> variables) {
    return with(LogicalFilter.create(rel, condition, ImmutableSet.copyOf(variables)));
  }

  /** With other names for the first columns, as in {@code AS t(a, b)}. */
  Rows renamed(List<SqlIdentifier> aliases) {
    if (aliases.size() > width()) {
      throw SqlError.invalid(
          aliases.get(width()),
          "There are %d names for %d columns".formatted(aliases.size(), width()));
    }
    List<String> renamed = new ArrayList<>(names);
    for (int c = 0; c < aliases.size(); c++) {
      renamed.set(c, aliases.get(c).getSimple());
    }
    return new Rows(rel, renamed);
  }
}

package dev.sluice.rules.rewrite;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Decorrelates any sub-query, after Neumann and Kemper, "Unnesting Arbitrary Queries" (2015).
 *
 * <p>The <em>domain</em> is the distinct values of the outer columns that the sub-query uses. The
 * sub-query is answered for all of them at once: the domain is joined in at the bottom, and every
 * operator above keeps the answers apart by the domain's columns.
 *
 * <pre>
 * SELECT max(v) FROM s WHERE s.k &lt; t.k    becomes
 * SELECT d.k, max(v) FROM s, (SELECT DISTINCT k FROM t) d WHERE s.k &lt; d.k GROUP BY d.k
 * </pre>
 */
final class Unnesting {
  private final Algebra algebra;
  private final Relation domain;
  private final ImmutableBitSet outer;

  /** The domain's fields are the outer columns themselves. */
  Unnesting(Algebra algebra, Relation domain) {
    this.algebra = algebra;
    this.domain = domain;
    this.outer = Columns.usedBy(domain.fields());
  }

  /** The rows of {@code op} for the whole domain; the fields hold the domain's values. */
  Relation push(Op op) {
    if (!op.uses(outer)) {
      Relation values = readDomain();
      return values.withOp(new Op.Join(JoinRelType.INNER, op, values.op(), List.of()));
    } else if (op instanceof Op.Join join) {
      return join.kind() == JoinRelType.FULL ? fullJoin(join) : join(join);
    } else if (op instanceof Op.Aggregate aggregate) {
      return aggregate.keys().isEmpty() ? totals(aggregate) : pushGroups(aggregate);
    } else if (op instanceof Op.Union union) {
      List<Relation> branches = union.branches().stream().map(this::widen).toList();
      List<RexInputRef> values = algebra.newColumnsLike(domain.fields());
      return new Relation(new Op.Union(branches, Columns.concat(union.outputs(), values)), values);
    } else if (op instanceof Op.Repeat repeat) {
      return recursion(repeat);
    }
    Op.Unary unary = (Op.Unary) op;
    Relation input = push(unary.input());
    if (op instanceof Op.Window window) {
      Over over = window.over().alsoPartitionedBy(input.fields());
      return input.withOp(new Op.Window(input.op(), over, window.calls()));
    } else if (op instanceof Op.Sort sort) {
      return sort.dropsRows()
          ? input.withOp(limitEach(algebra, sort, input.op(), input.fields()))
          : input;
    }
    return input.withOp(rename(unary.withInput(input.op()), input.fields()));
  }

  /** As {@link #push}, but an aggregate without keys gets no row for an empty input. */
  Relation pushGroups(Op.Aggregate aggregate) {
    Relation input = push(aggregate.input());
    List<RexInputRef> keys = Columns.concat(aggregate.keys(), input.fields());
    return input.withOp(new Op.Aggregate(input.op(), keys, aggregate.calls()));
  }

  /** Applies the sort's OFFSET and LIMIT to each group of rows with equal keys. */
  static Op limitEach(Algebra algebra, Op.Sort sort, Op input, List<RexInputRef> keys) {
    RexInputRef number = algebra.newColumn(SqlTypeName.BIGINT);
    List<Condition> conditions = new ArrayList<>();
    RexNode position = number;
    if (sort.offset() != null) {
      RexNode offset = algebra.cast(sort.offset(), number.getType());
      conditions.add(Condition.of(algebra.call(SqlStdOperatorTable.GREATER_THAN, number, offset)));
      position = algebra.call(SqlStdOperatorTable.MINUS, number, offset);
    }
    if (sort.fetch() != null) {
      RexNode fetch = algebra.cast(sort.fetch(), number.getType());
      conditions.add(
          Condition.of(algebra.call(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, position, fetch)));
    }
    return new Op.Filter(
        Algebra.numberRows(input, Over.numbering(keys, sort.keys()), number), conditions);
  }

  private Relation readDomain() {
    List<RexInputRef> values = algebra.newColumnsLike(domain.fields());
    return new Relation(new Op.Reread(domain, values), values);
  }

  private Relation widen(Relation branch) {
    Relation pushed = push(branch.op());
    return new Relation(pushed.op(), Columns.concat(branch.fields(), pushed.fields()));
  }

  private Relation totals(Op.Aggregate aggregate) {
    Relation all = readDomain();
    return all.withOp(
        algebra.withZeroCounts(
            aggregate.calls(),
            calls -> {
              Relation groups = pushGroups(new Op.Aggregate(aggregate.input(), List.of(), calls));
              List<Condition> same = algebra.same(all.fields(), groups.fields());
              return new Op.Join(JoinRelType.LEFT, all.op(), groups.op(), same);
            }));
  }

  /** A correlated right side comes to depend on the left side, and is decorrelated in its turn. */
  private Relation join(Op.Join join) {
    boolean onlyRight =
        join.kind() == JoinRelType.INNER && !join.left().uses(outer) && !join.isDependent();
    Relation side = push(onlyRight ? join.right() : join.left());
    Op pushed =
        onlyRight
            ? join.with(join.left(), side.op(), join.conditions())
            : join.with(side.op(), renameAll(join.right(), side.fields()), join.conditions());
    return side.withOp(rename(pushed, side.fields()));
  }

  private Relation fullJoin(Op.Join join) {
    Relation left = push(join.left());
    Relation right = push(join.right());
    Op.Join pairs = (Op.Join) rename(join, left.fields());
    List<Condition> conditions =
        Columns.concat(algebra.same(left.fields(), right.fields()), pairs.conditions());
    List<RexNode> values = new ArrayList<>();
    for (int i = 0; i < left.fields().size(); i++) {
      values.add(algebra.coalesce(left.fields().get(i), right.fields().get(i)));
    }
    return algebra.compute(join.with(left.op(), right.op(), conditions), values);
  }

  /** The work table carries the domain's values too, and the step picks its own rows from it. */
  private Relation recursion(Op.Repeat repeat) {
    Relation seed = widen(repeat.seed());
    Relation step = widen(repeat.step().withOp(widenWorkTable(repeat.step().op(), repeat.id())));
    List<RexInputRef> values = algebra.newColumnsLike(domain.fields());
    List<RexInputRef> outputs = Columns.concat(repeat.outputs(), values);
    return new Relation(new Op.Repeat(seed, step, outputs, repeat.id(), repeat.distinct()), values);
  }

  private Op widenWorkTable(Op op, int recursionId) {
    if (op instanceof Op.Scan scan
        && scan.rel() instanceof WorkTable work
        && work.recursionId() == recursionId) {
      List<RexInputRef> values = algebra.newColumnsLike(domain.fields());
      List<RexInputRef> outputs = Columns.concat(scan.outputs(), values);
      RelNode wider = new WorkTable(algebra.cluster(), algebra.rowType(outputs), recursionId);
      return new Op.Filter(new Op.Scan(wider, outputs), algebra.same(values, domain.fields()));
    }
    return op.mapInputs(input -> widenWorkTable(input, recursionId));
  }

  private Op renameAll(Op op, List<RexInputRef> values) {
    return rename(op.mapInputs(input -> renameAll(input, values)), values);
  }

  /** Makes the operator's own expressions use {@code values} in place of the outer columns. */
  private Op rename(Op op, List<RexInputRef> values) {
    Map<RexInputRef, RexInputRef> names = Columns.zip(domain.fields(), values);
    if (op instanceof Op.Filter filter) {
      return new Op.Filter(filter.input(), rename(filter.conditions(), names));
    } else if (op instanceof Op.Join join) {
      return join.with(join.left(), join.right(), rename(join.conditions(), names));
    } else if (op instanceof Op.Compute compute) {
      Map<RexInputRef, RexNode> definitions = new LinkedHashMap<>(compute.definitions());
      definitions.replaceAll((column, value) -> Columns.replace(value, names));
      return new Op.Compute(compute.input(), definitions);
    }
    return op;
  }

  private static List<Condition> rename(
      List<Condition> conditions, Map<RexInputRef, RexInputRef> names) {
    return conditions.stream()
        .map(condition -> Condition.of(Columns.replace(condition.expression(), names)))
        .toList();
  }
}

package dev.sluice.rules.rewrite;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Match;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableSpool;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;

/**
 * Turns Calcite's nodes into {@link Op}s. Sub-queries become dependent joins, and what the runtime
 * has no operator for is spelled with those that it has.
 */
final class Importer {
  private final Algebra algebra;
  private final Reuse reuse;

  /** The rows of the queries that enclose the one being imported. */
  private final Map<CorrelationId, List<RexInputRef>> outerRows = new HashMap<>();

  /** The recursions being imported, by their id or the name of their transient table. */
  private final Map<Object, WorkTable> workTables = new HashMap<>();

  private int recursions;

  Importer(Algebra algebra, RelNode plan) {
    this.algebra = algebra;
    this.reuse = new Reuse(algebra, plan);
  }

  Algebra algebra() {
    return algebra;
  }

  Relation convert(RelNode rel) {
    CancelPoint.check();
    return reuse.read(rel, this::convertNode);
  }

  /** Imports a sub-query of {@code owner}, or its lateral side, which sees {@code row}. */
  Relation convertInner(RelNode query, RelNode owner, List<RexInputRef> row) {
    Map<CorrelationId, List<RexInputRef>> hidden = new HashMap<>(outerRows);
    owner.getVariablesSet().forEach(variable -> outerRows.put(variable, row));
    Relation imported = convert(query);
    outerRows.clear();
    outerRows.putAll(hidden);
    return imported;
  }

  /** The column that a correlated reference means. */
  RexInputRef outerColumn(RexCorrelVariable variable, RelDataTypeField field) {
    List<RexInputRef> row = outerRows.get(variable.id);
    if (row == null) {
      throw SluiceException.unsupported("a correlation variable that no enclosing node declares");
    }
    return row.get(field.getIndex());
  }

  private Relation convertNode(RelNode rel) {
    if (rel instanceof Project project) {
      return project(project, project.getProjects());
    } else if (rel instanceof Filter filter) {
      Relation input = convert(filter.getInput());
      return input.withOp(over(filter, input).filter(filter.getCondition()));
    } else if (rel instanceof Join join) {
      return new JoinImporter(this).convert(join);
    } else if (rel instanceof Correlate correlate) {
      return new JoinImporter(this).convert(correlate);
    } else if (rel instanceof Aggregate aggregate) {
      return new AggregateImporter(algebra).convert(aggregate, convert(aggregate.getInput()));
    } else if (rel instanceof Sort sort) {
      return sort(sort);
    } else if (rel instanceof SetOp setOp) {
      List<Relation> inputs = setOp.getInputs().stream().map(in -> as(in, setOp)).toList();
      return new SetOperations(algebra).convert(setOp, inputs);
    } else if (rel instanceof RepeatUnion repeat) {
      RelOptTable table = repeat.getTransientTable();
      if (table == null || repeat.iterationLimit >= 0) {
        throw SluiceException.unsupported("recursion with an iteration limit or no work table");
      }
      return recursion(repeat, table.getQualifiedName(), !repeat.all);
    } else if (rel instanceof Recursion recursion) {
      return recursion(recursion, recursion.id(), recursion.distinct());
    } else if (rel instanceof TableSpool spool) {
      return convert(spool.getInput());
    } else if (rel instanceof Calc calc) {
      return project(calc, calc.getProgram().split().left);
    } else if (rel.getInputs().isEmpty()) {
      return leaf(rel);
    }
    throw SluiceException.unsupported(featureOf(rel));
  }

  /** The keys with columns in place of positions. */
  static List<RelFieldCollation> order(RelCollation collation, List<RexInputRef> fields) {
    return collation.getFieldCollations().stream()
        .map(key -> key.withFieldIndex(fields.get(key.getFieldIndex()).getIndex()))
        .toList();
  }

  private RowImporter over(RelNode rel, Relation input) {
    return new RowImporter(this, rel, input.op(), input.fields());
  }

  private Relation project(SingleRel rel, List<RexNode> expressions) {
    RowImporter row = over(rel, convert(rel.getInput()));
    if (rel instanceof Calc calc) {
      calc.getProgram().split().right.forEach(row::filter);
    }
    return row.project(expressions);
  }

  private Relation sort(Sort sort) {
    Relation input = convert(sort.getInput());
    List<RelFieldCollation> keys = order(sort.getCollation(), input.fields());
    return input.withOp(new Op.Sort(input.op(), keys, sort.offset, sort.fetch));
  }

  private Relation as(RelNode input, RelNode parent) {
    return algebra.convert(convert(input), parent.getRowType());
  }

  private Relation recursion(BiRel repeat, Object name, boolean distinct) {
    List<RexInputRef> outputs = algebra.newColumns(repeat.getRowType());
    Relation seed = as(repeat.getLeft(), repeat);
    WorkTable work = new WorkTable(algebra.cluster(), algebra.rowType(outputs), recursions++);
    WorkTable hidden = workTables.put(name, work);
    Relation step = as(repeat.getRight(), repeat);
    workTables.compute(name, (key, finished) -> hidden);
    return new Relation(new Op.Repeat(seed, step, outputs, work.recursionId(), distinct), outputs);
  }

  private Relation leaf(RelNode rel) {
    RelOptTable table = rel.getTable();
    Object name = table == null ? rel : table.getQualifiedName();
    WorkTable work = workTables.get(rel instanceof WorkTable own ? own.recursionId() : name);
    RelNode source = work == null ? rel : work;
    List<RexInputRef> fields = algebra.newColumns(source.getRowType());
    Relation scan = new Relation(new Op.Scan(source, fields), fields);
    return work == null ? scan : algebra.convert(scan, rel.getRowType());
  }

  private static String featureOf(RelNode rel) {
    if (rel instanceof Uncollect) {
      return "UNNEST";
    } else if (rel instanceof Match) {
      return "MATCH_RECOGNIZE";
    } else if (rel instanceof Sample) {
      return "TABLESAMPLE";
    }
    return rel.getRelTypeName().replaceFirst("^Logical", "");
  }
}

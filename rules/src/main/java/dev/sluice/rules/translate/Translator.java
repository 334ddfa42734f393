package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.transform;
import static java.util.Objects.requireNonNull;

import dev.sluice.rules.aggregate.AggregateCalls;
import dev.sluice.rules.algebra.CallColumns;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.logical.CommonQuery;
import dev.sluice.rules.logical.LogicalRecursion;
import dev.sluice.rules.logical.LogicalWorkTable;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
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
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.TableSpool;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Turns Calcite's nodes into {@link Relation}s. Sub-queries become dependent joins, and what the
 * runtime has no operator for is spelled with those that it has.
 */
public final class Translator {
  private final Columns columns = new Columns();
  private final RelationBuilder builder = new RelationBuilder(columns);
  private final Reuse reuse;

  /** The rows of the queries that enclose the one being translated. */
  private final Map<CorrelationId, List<Integer>> outerRows = new HashMap<>();

  /** The recursions being translated, by their id or the name of their transient table. */
  private final Map<Object, Relation.WorkTable> workTables = new HashMap<>();

  private int recursions;

  private Translator(RelNode plan) {
    this.reuse = new Reuse(builder, plan);
  }

  /** A statement with the plan's rows, and its columns' names and types. */
  public static Statement translate(RelNode plan) {
    Translator translator = new Translator(plan);
    Output result = translator.as(plan, plan);
    List<String> names = plan.getRowType().getFieldNames();
    for (int i = 0; i < names.size(); i++) {
      translator.columns.suggestName(result.columns().get(i), names.get(i));
    }
    return new Statement(result, translator.columns);
  }

  RelationBuilder builder() {
    return builder;
  }

  Reuse reuse() {
    return reuse;
  }

  Output convert(RelNode rel) {
    CancelPoint.check();
    return reuse.read(rel, this::convertNode);
  }

  /** Translates a sub-query of {@code owner}, or its lateral side, which sees {@code row}. */
  Output convertInner(RelNode query, RelNode owner, List<Integer> row) {
    Map<CorrelationId, List<Integer>> hidden = new HashMap<>(outerRows);
    owner.getVariablesSet().forEach(variable -> outerRows.put(variable, row));
    Output inner = convert(query);
    outerRows.clear();
    outerRows.putAll(hidden);
    return inner;
  }

  /** The column that a correlated reference means. */
  int outerColumn(RexCorrelVariable variable, RelDataTypeField field) {
    List<Integer> row = outerRows.get(variable.id);
    if (row == null) {
      throw SluiceException.unsupported("a correlation variable that no enclosing node declares");
    }
    return row.get(field.getIndex());
  }

  /** Calcite's nodes are an open set, so this is the one place that has to ask for a class. */
  private Output convertNode(RelNode rel) {
    if (rel instanceof Project project) {
      return over(project, convert(project.getInput())).project(project.getProjects());
    } else if (rel instanceof Filter filter) {
      Output input = convert(filter.getInput());
      return input.with(over(filter, input).filter(filter.getCondition()));
    } else if (rel instanceof Calc calc) {
      RowTranslator row = over(calc, convert(calc.getInput()));
      calc.getProgram().split().right.forEach(row::filter);
      return row.project(calc.getProgram().split().left);
    } else if (rel instanceof Join join) {
      return new JoinTranslator(this).convert(join);
    } else if (rel instanceof Correlate correlate) {
      return new JoinTranslator(this).convert(correlate);
    } else if (rel instanceof Aggregate aggregate) {
      return new AggregateTranslator(builder, convert(aggregate.getInput())).convert(aggregate);
    } else if (rel instanceof Sort sort) {
      return sort(sort);
    } else if (rel instanceof SetOp setOp) {
      return new SetOperations(builder)
          .convert(setOp, transform(setOp.getInputs(), in -> as(in, setOp)));
    } else if (rel instanceof RepeatUnion repeat) {
      RelOptTable table = repeat.getTransientTable();
      if (table == null || repeat.iterationLimit >= 0) {
        throw SluiceException.unsupported("recursion with an iteration limit or no work table");
      }
      return recursion(repeat, table.getQualifiedName(), !repeat.all);
    } else if (rel instanceof LogicalRecursion recursion) {
      return recursion(recursion, recursion.id(), recursion.distinct());
    } else if (rel instanceof LogicalWorkTable table) {
      return workTable(table, requireNonNull(workTables.get(table.recursionId())));
    } else if (rel instanceof TableSpool || rel instanceof CommonQuery) {
      return convert(rel.getInput(0));
    } else if (rel instanceof TableScan scan) {
      Relation.WorkTable work = workTables.get(scan.getTable().getQualifiedName());
      return work == null ? scan(scan) : workTable(scan, work);
    } else if (rel instanceof Values values) {
      return values(values);
    }
    throw SluiceException.unsupported(featureOf(rel));
  }

  private RowTranslator over(RelNode rel, Output input) {
    return new RowTranslator(this, rel, input.relation(), input.columns());
  }

  private Output scan(TableScan scan) {
    SluiceTable table = scan.getTable().unwrap(SluiceTable.class);
    if (table == null) {
      throw SluiceException.unsupported("the table " + scan.getTable().getQualifiedName());
    }
    Relation relation = new Relation.Scan(columns.read(table.table()), List.of());
    return new Output(relation, relation.columns().toList());
  }

  private Output values(Values values) {
    List<Integer> outputs = newColumns(values);
    List<List<Expr>> rows = new ArrayList<>();
    for (List<RexLiteral> tuple : values.getTuples()) {
      List<Expr> row = new ArrayList<>();
      for (RexLiteral literal : tuple) {
        row.add(Coercion.cast(RexLowering.lower(literal), columns.type(outputs.get(row.size()))));
      }
      rows.add(row);
    }
    return new Output(new Relation.Constants(outputs, rows), outputs);
  }

  private Output sort(Sort sort) {
    Output input = convert(sort.getInput());
    List<SortKey> keys =
        CallColumns.remap(AggregateCalls.sortKeys(sort.getCollation()), input.columns()::get);
    return input.with(
        new Relation.Sort(input.relation(), keys, rowCount(sort.offset), rowCount(sort.fetch)));
  }

  private static @Nullable Expr rowCount(@Nullable RexNode count) {
    return count == null
        ? null
        : Simplifier.simplify(Coercion.cast(RexLowering.lower(count), Type.BIGINT));
  }

  private Output recursion(BiRel repeat, Object name, boolean distinct) {
    List<Integer> outputs = newColumns(repeat);
    Output seed = as(repeat.getLeft(), repeat);
    Relation.WorkTable work = new Relation.WorkTable(recursions++, outputs);
    Relation.WorkTable hidden = workTables.put(name, work);
    Output step = as(repeat.getRight(), repeat);
    workTables.compute(name, (key, finished) -> hidden);
    return new Output(
        new Relation.Recursion(List.of(seed, step), outputs, work.recursion(), distinct), outputs);
  }

  private Output workTable(RelNode reader, Relation.WorkTable work) {
    List<Integer> outputs = columns.addLike(work.outputs());
    return typed(new Output(new Relation.WorkTable(work.recursion(), outputs), outputs), reader);
  }

  private Output as(RelNode input, RelNode reader) {
    return typed(convert(input), reader);
  }

  /** The rows, with casts where their types are not those that {@code reader} declares. */
  private Output typed(Output rows, RelNode reader) {
    List<Expr> values = new ArrayList<>();
    for (Type type : SluiceTypes.columnTypes(reader.getRowType())) {
      values.add(Coercion.cast(columns.ref(rows.columns().get(values.size())), type));
    }
    return builder.compute(rows.relation(), values);
  }

  private List<Integer> newColumns(RelNode rel) {
    return transform(SluiceTypes.columnTypes(rel.getRowType()), columns::add);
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

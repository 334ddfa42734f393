package dev.sluice.rules.algebra;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.plan.WindowCall;
import dev.sluice.runtime.plan.WindowFrame;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.util.ImmutableBitSet;

/** Makes the small pieces of plan that one query needs, and knows what they refer to. */
public final class RelationBuilder {
  private static final WindowCall ROW_NUMBER =
      new WindowCall(
          WindowCall.Kind.ROW_NUMBER,
          List.of(),
          null,
          new WindowFrame(
              WindowFrame.Unit.ROWS,
              WindowFrame.Bound.UNBOUNDED,
              WindowFrame.Bound.CURRENT_ROW,
              WindowFrame.Exclusion.NO_OTHERS),
          false,
          Type.BIGINT);

  private final Columns columns;
  private final Map<Relation, ImmutableBitSet> outerColumns = new IdentityHashMap<>();

  public RelationBuilder(Columns columns) {
    this.columns = columns;
  }

  public Columns columns() {
    return columns;
  }

  /** The columns of enclosing queries that are read in the operator or below it. */
  public ImmutableBitSet outerColumns(Relation relation) {
    ImmutableBitSet outer = outerColumns.get(relation);
    if (outer == null) {
      CancelPoint.check();
      ImmutableBitSet.Builder read = Columns.of(relation.expressions()).rebuild();
      relation.inputs().forEach(input -> read.addAll(outerColumns(input)));
      outer = read.build();
      for (Relation input : outer.isEmpty() ? List.<Relation>of() : relation.inputs()) {
        outer = outer.except(input.columns());
      }
      outerColumns.put(relation, outer);
    }
    return outer;
  }

  /** Whether the relation refers to one of some columns from outside it. */
  public boolean refersTo(Relation relation, ImmutableBitSet outer) {
    return outerColumns(relation).intersects(outer);
  }

  public boolean isDependent(Relation.Join join) {
    return refersTo(join.right(), join.left().columns());
  }

  /** The values as columns: those that {@code input} does not have already are computed. */
  public Output compute(Relation input, List<Expr> values) {
    ImmutableBitSet available = input.columns();
    Map<Integer, Expr> definitions = new LinkedHashMap<>();
    List<Integer> outputs = new ArrayList<>();
    for (Expr value : values) {
      if (value instanceof Expr.Column column && available.get(column.index())) {
        outputs.add(column.index());
      } else {
        int column = columns.add(value.type());
        definitions.put(column, value);
        outputs.add(column);
      }
    }
    return new Output(Relation.compute(input, definitions), outputs);
  }

  /** The conditions that each pair of columns is equal, or NULL on both sides. */
  public List<Expr> same(List<Integer> left, List<Integer> right) {
    return IntStream.range(0, left.size())
        .mapToObj(
            i -> Exprs.test(Op.NOT_DISTINCT, columns.ref(left.get(i)), columns.ref(right.get(i))))
        .toList();
  }

  /** One more read of shared rows, under new columns. */
  public Output read(SharedRows shared) {
    List<Integer> outputs = columns.addLike(shared.body().columns());
    return new Output(new Relation.SharedRead(shared, outputs), outputs);
  }

  /** A call of an aggregate function on all rows, in any order. */
  public static AggregateCall call(AggregateCall.Kind kind, Type type, Integer... arguments) {
    return new AggregateCall(kind, List.of(arguments), -1, List.of(), type);
  }

  public static Output distinct(Output rows) {
    return rows.with(new Relation.Aggregate(rows.relation(), rows.columnSet(), Map.of()));
  }

  /** Numbers the rows of each partition from 1, in the column {@code number}. */
  public static Relation numberRows(
      Relation input, ImmutableBitSet partition, List<SortKey> order, int number) {
    return new Relation.Window(input, partition, order, Map.of(number, ROW_NUMBER));
  }

  /**
   * An aggregate whose row may turn out to be missing, and then is NULLs. {@code place} puts the
   * calls, under new columns, into a plan; the result has the original columns, with 0 for a COUNT.
   */
  public Relation withZeroCounts(
      Map<Integer, AggregateCall> calls, Function<Map<Integer, AggregateCall>, Relation> place) {
    Map<Integer, AggregateCall> renamed = new LinkedHashMap<>();
    Map<Integer, Expr> zeros = new LinkedHashMap<>();
    calls.forEach(
        (column, call) -> {
          if (call.kind() == AggregateCall.Kind.COUNT
              || call.kind() == AggregateCall.Kind.SUM_OR_ZERO) {
            int raw = columns.add(call.type());
            renamed.put(raw, call);
            zeros.put(column, coalesce(columns.ref(raw), number(0, call.type())));
          } else {
            renamed.put(column, call);
          }
        });
    return Relation.compute(place.apply(renamed), zeros);
  }

  public static Expr number(long value, Type type) {
    return Simplifier.simplify(Exprs.cast(new Expr.Constant(value, Type.BIGINT), type));
  }

  public static Expr nullOf(Type type) {
    return new Expr.Constant(null, type);
  }

  public static Expr coalesce(Expr value, Expr otherwise) {
    return new Expr.Coalesce(List.of(value, otherwise), value.type());
  }

  /** The value where the condition is TRUE. For other rows it is NULL, and cannot fail. */
  public static Expr onlyIf(Expr condition, Expr value) {
    return new Expr.Case(List.of(condition, value, nullOf(value.type())), value.type());
  }
}

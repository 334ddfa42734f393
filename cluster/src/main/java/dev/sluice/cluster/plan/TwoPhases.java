package dev.sluice.cluster.plan;

import dev.sluice.rules.physical.NodeInfo;
import dev.sluice.rules.physical.SluiceAggregate;
import dev.sluice.rules.physical.SluiceProject;
import dev.sluice.rules.physical.SluiceRel;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * An aggregation split so that each node sends a row for each group instead of all its rows: a
 * partial aggregation, one that merges the partial results, and a projection that finishes them.
 */
final class TwoPhases {
  private final SluiceAggregate node;
  private final List<Type> inputTypes;
  private final List<AggregateCall> partials = new ArrayList<>();
  private final List<AggregateCall> merges = new ArrayList<>();
  private final List<Expr> results = new ArrayList<>();

  private TwoPhases(SluiceAggregate node) {
    this.node = node;
    this.inputTypes = node.input(0).types();
    for (int key : node.getGroupSet()) {
      results.add(new Expr.Column(results.size(), inputTypes.get(key)));
    }
  }

  /** Null if some function needs to see all the rows of a group in one place. */
  static @Nullable TwoPhases of(SluiceAggregate node) {
    TwoPhases phases = new TwoPhases(node);
    for (AggregateCall call : node.calls()) {
      Expr result = phases.split(call);
      if (result == null) {
        return null;
      }
      phases.results.add(result);
    }
    return phases;
  }

  SluiceRel partial(NodeInfo info, SluiceRel input) {
    return SluiceAggregate.create(info, input, node.getGroupSet(), partials);
  }

  SluiceRel finish(NodeInfo merging, SluiceRel input) {
    SluiceRel merged =
        SluiceAggregate.create(merging, input, ImmutableBitSet.range(node.getGroupCount()), merges);
    return SluiceProject.create(node.info(), merged, results, node.getRowType().getFieldNames());
  }

  private @Nullable Expr split(AggregateCall call) {
    Type type = call.type();
    return switch (call.kind()) {
      case MIN, MAX, ANY_VALUE, BIT_AND, BIT_OR, BIT_XOR ->
          add(call, call.kind(), call.kind(), type);
      case COUNT -> add(call, Kind.COUNT, Kind.SUM_OR_ZERO, type);
      case SUM, SUM_OR_ZERO -> Exprs.cast(add(call, call.kind(), call.kind(), sumType(call)), type);
      case AVG -> average(call);
      default -> null;
    };
  }

  /** With no rows the sum is NULL, so the count of 0 divides nothing. */
  private Expr average(AggregateCall call) {
    Expr sum = add(call, Kind.SUM, Kind.SUM, sumType(call));
    Expr count = add(call, Kind.COUNT, Kind.SUM_OR_ZERO, Type.BIGINT);
    if (call.type().kind() == Type.Kind.DECIMAL) {
      return Exprs.call(Op.DIVIDE, call.type(), sum, Exprs.cast(count, Type.decimal(19, 0)));
    }
    if (call.type().isInterval()) {
      return Exprs.cast(Functions.call("/", sum, count), call.type());
    }
    Type real = sum.type().isPlain() ? sum.type() : Type.DOUBLE;
    Expr quotient = Exprs.call(Op.DIVIDE, real, Exprs.cast(sum, real), Exprs.cast(count, real));
    return Exprs.cast(quotient, call.type());
  }

  /** Wide enough that no partial sum fails where the whole sum would not. */
  private Type sumType(AggregateCall call) {
    Type argument = inputTypes.get(call.arguments().get(0));
    if (argument.isInteger() || argument.kind() == Type.Kind.DECIMAL) {
      return argument.widest(argument.scale());
    }
    return argument.isFloating() ? Type.DOUBLE : call.type();
  }

  /** Adds a partial call and the call that merges it, and returns the merged column. */
  private Expr add(AggregateCall call, Kind partial, Kind merge, Type type) {
    int column = node.getGroupCount() + partials.size();
    partials.add(new AggregateCall(partial, call.arguments(), call.filter(), List.of(), type));
    merges.add(new AggregateCall(merge, List.of(column), -1, List.of(), type));
    return new Expr.Column(column, type);
  }
}

package dev.sluice.rules.translate;

import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Filters;
import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.RelationBuilder;
import dev.sluice.rules.function.RexLowering;
import dev.sluice.rules.logical.CommonExpression;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.expr.Simplifier;
import dev.sluice.runtime.expr.function.Coercion;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * Translates the expressions of one node. Each sub-query, window function and large common
 * expression in them becomes a column, and the operator that computes it is stacked on the node's
 * input. Until the expression is lowered, a reference beyond the end of the row stands in for it.
 */
final class RowTranslator {
  /**
   * A value that can fail is computed for just the rows that reach it, and so again in each branch
   * that needs it. Nested, that would double at each level; after this many repeats, it is computed
   * for all the rows that reach the outermost common expression around it.
   */
  private static final int MOST_REPEATS = 256;

  /** A value that is right for the rows within the guard. */
  private record Known(Guard guard, RexNode standIn) {}

  private final Translator translator;
  private final RelationBuilder builder;
  private final RelNode owner;
  private final List<Integer> row;
  private final SubQueryJoins plan;
  private final WindowTranslator windows;
  private final List<Expr> standIns = new ArrayList<>();
  private final Map<RexNode, List<Known>> known = new IdentityHashMap<>();
  private Guard guard = Guard.ALL_ROWS;
  private @Nullable Guard outermost;
  private int guardsApplied;
  private int repeats;

  RowTranslator(Translator translator, RelNode owner, Relation input, List<Integer> row) {
    this.translator = translator;
    this.builder = translator.builder();
    this.owner = owner;
    this.row = row;
    this.plan = new SubQueryJoins(builder, input);
    this.windows = new WindowTranslator(builder, plan, this::forAllRows);
  }

  Output project(List<RexNode> expressions) {
    List<Expr> values = transform(expressions, this::value);
    return builder.compute(top(), values);
  }

  /** The expression over the columns of {@link #top}. */
  Expr value(RexNode expression) {
    return lower(convert(expression));
  }

  /** The input, with all that the expressions so far need. */
  Relation top() {
    windows.finish();
    return plan.top();
  }

  List<Expr> conditions(RexNode expression) {
    return Filters.of(Coercion.cast(value(expression), Type.BOOLEAN));
  }

  /** Filters by the plain conjuncts first, so that sub-queries are asked about few rows. */
  Relation filter(RexNode condition) {
    List<RexNode> conjuncts = new ArrayList<>();
    addConjuncts(condition, conjuncts);
    List<Expr> plain = new ArrayList<>();
    List<RexNode> asking = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      if (contains(conjunct, RexSubQuery.class::isInstance)) {
        asking.add(conjunct);
        continue;
      }
      if (needsOperators(conjunct)) {
        keep(plain);
        plain.clear();
      }
      plain.addAll(conditions(conjunct));
    }
    keep(plain);
    asking.forEach(this::filterBySubQuery);
    return top();
  }

  /** Whether the expression may stack operators on the input. */
  boolean needsOperators(RexNode expression) {
    return contains(
        expression, part -> part instanceof RexSubQuery || part instanceof CommonExpression);
  }

  private boolean contains(RexNode expression, Predicate<RexNode> test) {
    RexNode part = inPlace(expression);
    return test.test(part)
        || (part instanceof RexCall call
            && call.getOperands().stream().anyMatch(operand -> contains(operand, test)));
  }

  /** A common expression that has only one use after all stands there like any other. */
  private RexNode inPlace(RexNode expression) {
    return expression instanceof CommonExpression common && !translator.reuse().isRepeated(common)
        ? common.value()
        : expression;
  }

  private void addConjuncts(RexNode condition, List<RexNode> conjuncts) {
    if (inPlace(condition) instanceof RexCall call && call.isA(SqlKind.AND)) {
      call.getOperands().forEach(operand -> addConjuncts(operand, conjuncts));
    } else {
      conjuncts.add(inPlace(condition));
    }
  }

  private void filterBySubQuery(RexNode conjunct) {
    RexNode tested = conjunct;
    boolean negated = false;
    while (tested instanceof RexCall not && not.isA(SqlKind.NOT)) {
      tested = not.getOperands().get(0);
      negated = !negated;
    }
    if (tested instanceof RexSubQuery query
        && (query.isA(SqlKind.EXISTS) || (query.isA(SqlKind.IN) && !negated))) {
      List<Expr> values = transform(query.getOperands(), this::value);
      plan.keepMatching(negated ? JoinRelType.ANTI : JoinRelType.SEMI, values, rowsOf(query));
    } else {
      keep(conditions(conjunct));
    }
  }

  private void keep(List<Expr> conditions) {
    plan.replaceTop(Relation.Filter.of(top(), conditions));
  }

  private Expr lower(RexNode converted) {
    Expr lowered =
        Exprs.rewrite(
            RexLowering.lower(converted),
            node ->
                node instanceof Expr.Column column
                    ? Coercion.cast(valueAt(column.index()), column.type())
                    : node);
    return standIns.isEmpty() ? lowered : Simplifier.simplify(lowered);
  }

  private Expr valueAt(int position) {
    return position < row.size()
        ? builder.columns().ref(row.get(position))
        : standIns.get(position - row.size());
  }

  private RexNode standIn(RexNode replaced, Expr value) {
    standIns.add(value);
    return new RexInputRef(row.size() + standIns.size() - 1, replaced.getType());
  }

  private RexNode convert(RexNode written) {
    translator.reuse().countTerm();
    RexNode expression = inPlace(written);
    if (expression instanceof RexFieldAccess access) {
      if (access.getReferenceExpr() instanceof RexCorrelVariable variable) {
        return standIn(
            access, builder.columns().ref(translator.outerColumn(variable, access.getField())));
      }
      throw SluiceException.unsupported("fields of a ROW value");
    } else if (expression instanceof CommonExpression common) {
      return once(common, () -> value(common.value()));
    } else if (expression instanceof RexSubQuery query) {
      return once(
          query,
          () ->
              plan.valueOf(
                  query, transform(query.getOperands(), this::value), rowsOf(query), this::guards));
    } else if (expression instanceof RexOver over) {
      return standIn(over, builder.columns().ref(windows.add(over)));
    } else if (expression instanceof RexCall call) {
      return call.clone(call.getType(), convertOperands(call));
    }
    return expression;
  }

  /** Converts the operands, noting for each which rows get as far as it. */
  private List<RexNode> convertOperands(RexCall call) {
    Guard before = guard;
    Guard undecided = guard;
    boolean branches = call.isA(SqlKind.CASE) || call.getOperator().getName().equals("IF");
    List<RexNode> converted = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      RexNode done = convert(operand);
      converted.add(done);
      if (branches && converted.size() % 2 == 1) {
        guard = undecided.and(() -> isTrue(done));
        undecided = undecided.and(() -> not(isTrue(done)));
      } else if (branches) {
        guard = undecided;
      } else if (call.isA(SqlKind.OR)) {
        guard = guard.and(() -> not(isTrue(done)));
      } else if (call.isA(SqlKind.AND)) {
        guard = guard.and(() -> not(Exprs.test(Op.IS_TRUE, not(truth(done)))));
      } else if (call.isA(SqlKind.COALESCE)) {
        guard = guard.and(() -> Exprs.test(Op.IS_NULL, lower(done)));
      }
    }
    guard = before;
    return converted;
  }

  private Expr truth(RexNode converted) {
    return Coercion.cast(lower(converted), Type.BOOLEAN);
  }

  private Expr isTrue(RexNode converted) {
    return Exprs.test(Op.IS_TRUE, truth(converted));
  }

  private static Expr not(Expr condition) {
    return Exprs.test(Op.NOT, condition);
  }

  /** What is TRUE for the rows that reach the part of the expression being translated. */
  private List<Expr> guards() {
    guardsApplied++;
    return guard.conditions();
  }

  /** Translates a node that may stand in several places, unless its value is at hand. */
  private RexNode once(RexNode node, Supplier<Expr> translation) {
    List<Known> copies = known.computeIfAbsent(node, unused -> new ArrayList<>());
    for (Known copy : copies) {
      if (guard.isWithin(copy.guard())) {
        guardsApplied += copy.guard() == Guard.ALL_ROWS ? 0 : 1;
        return copy.standIn();
      }
    }
    Guard exact = guard;
    Guard enclosing = outermost;
    if (enclosing == null) {
      outermost = guard;
    } else if (!copies.isEmpty() && ++repeats > MOST_REPEATS) {
      guard = enclosing;
    }
    int appliedBefore = guardsApplied;
    Expr value = translation.get();
    // A sub-query's value is mostly a column or two, and is better left for the filters to see.
    boolean staysInPlace =
        node instanceof RexSubQuery ? Definitions.isSmall(value) : value.operands().isEmpty();
    RexNode standIn = standIn(node, staysInPlace ? value : column(value));
    copies.add(new Known(guardsApplied == appliedBefore ? Guard.ALL_ROWS : guard, standIn));
    guard = exact;
    outermost = enclosing;
    return standIn;
  }

  private Expr column(Expr value) {
    Expr guarded =
        Exprs.canFail(value) ? RelationBuilder.onlyIf(Exprs.and(guards()), value) : value;
    Output computed = builder.compute(top(), List.of(Simplifier.simplify(guarded)));
    plan.replaceTop(computed.relation());
    return builder.columns().ref(computed.columns().get(0));
  }

  /** A window function reads all rows, whatever CASE it stands in. */
  private Expr forAllRows(RexNode operand) {
    Guard exact = guard;
    Guard enclosing = outermost;
    guard = Guard.ALL_ROWS;
    outermost = null;
    Expr value = value(operand);
    guard = exact;
    outermost = enclosing;
    return value;
  }

  private Output rowsOf(RexSubQuery query) {
    windows.finish();
    return translator.convertInner(query.rel, owner, row);
  }
}

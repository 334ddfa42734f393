package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.rules.logical.CommonExpression;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one operator: a filter, a projection or a join. */
final class ExpressionBinder {
  private final Binder binder;
  private final Environment environment;
  private final Scope scope;
  private final SelectList aliases;
  private final String clause;

  /** Where each reference to an input column was written, by identity. */
  private final Map<RexNode, SqlIdentifier> places = new IdentityHashMap<>();

  private final Set<SqlNode> aliasesInProgress = Collections.newSetFromMap(new IdentityHashMap<>());
  private final RepeatedExpressions repeated = new RepeatedExpressions();

  /** Inside a window function the same alias may be an error, so it is bound apart. */
  private final RepeatedExpressions repeatedInWindows = new RepeatedExpressions();

  private final UnaryOperator<RexNode> onGroups;
  private @Nullable List<SqlNode> namedWindows;
  private boolean inWindow;

  /**
   * Makes a binder for one operator.
   *
   * @param aliases for names that are no column, as DuckDB allows
   * @param clause names the place in errors
   */
  ExpressionBinder(
      Binder binder, Environment environment, Scope scope, SelectList aliases, String clause) {
    this.binder = binder;
    this.environment = environment;
    this.scope = scope;
    this.aliases = aliases;
    this.clause = clause;
    Grouping grouping = scope.grouping();
    this.onGroups = grouping == null ? UnaryOperator.identity() : grouping.onGroups(places)::apply;
  }

  /** For a clause that sees only the columns of its input and of outer queries. */
  static ExpressionBinder over(Binder binder, Environment environment, From input, String clause) {
    Scope scope = new Scope(input, null, environment.outer());
    return new ExpressionBinder(binder, environment, scope, SelectList.EMPTY, clause);
  }

  void allowWindows(List<SqlNode> named) {
    namedWindows = named;
  }

  /** What the operator must declare for the sub-queries that were bound so far. */
  Set<CorrelationId> variables() {
    return scope.variables();
  }

  RexNode bind(SqlNode node) {
    return onGroups.apply(value(node));
  }

  /** An expression that a later one uses by its alias is computed once for both. */
  List<RexNode> bindAll(List<SqlNode> nodes) {
    List<RexNode> values = nodes.stream().map(this::value).toList();
    return values.stream().map(repeated::asUsedElsewhere).map(onGroups).toList();
  }

  RexNode condition(SqlNode node) {
    return binder.budget.descend(node, () -> binder.coercion.condition(bind(node), clause));
  }

  private RexNode value(SqlNode node) {
    Grouping grouping = scope.grouping();
    RexNode computed = grouping == null ? null : grouping.find(node);
    return computed != null
        ? computed
        : binder.budget.descend(node, () -> repeats().bind(node, this::compute));
  }

  private RepeatedExpressions repeats() {
    return inWindow ? repeatedInWindows : repeated;
  }

  private RexNode compute(SqlNode node) {
    if (node instanceof SqlLiteral literal) {
      return binder.constants.bind(literal);
    }
    if (node instanceof SqlIdentifier name) {
      return name(name);
    }
    if (node instanceof SqlDynamicParam parameter) {
      return binder.parameters.bind(parameter.getIndex());
    }
    SqlCall call = (SqlCall) node;
    if (SubQueries.isOne(call)) {
      return new SubQueries(binder, environment.inside(scope), this::value).bind(call);
    }
    if (binder.setReturningCalls.contains(call)) {
      return name(SetReturning.column(call));
    }
    if (call.getKind() == SqlKind.OVER) {
      return window(call);
    }
    if (Aggregates.isCall(call)) {
      RexNode outer = scope.findOuterAggregate(call);
      if (outer != null) {
        return outer;
      }
      throw SqlError.invalid(call, "An aggregate function cannot be used in " + clause);
    }
    if (Aggregates.undecorated(call).getOperator() instanceof SqlUnresolvedFunction) {
      return new Calls(binder).bind(call, this::value);
    }
    if (Syntax.is(call, Syntax.IN_LIST)) {
      // The first operand is compared with each of the others.
      SqlNode tested = call.operand(0);
      return new Operators(
              binder,
              operand -> operand == tested ? repeats().share(value(operand)) : value(operand))
          .bind(call);
    }
    return new Operators(binder, this::value).bind(call);
  }

  private RexNode window(SqlCall over) {
    List<SqlNode> named = namedWindows;
    if (named == null) {
      String hint = clause.equals("WHERE") || clause.equals("HAVING") ? "; use QUALIFY" : "";
      String place = clause.equals("SELECT") ? "another window function" : clause;
      throw SqlError.invalid(over, "A window function cannot be used in " + place + hint);
    }
    namedWindows = null;
    inWindow = true;
    RexNode value = new Windows(binder, named, this::value).bind(over);
    inWindow = false;
    namedWindows = named;
    return value;
  }

  private RexNode name(SqlIdentifier name) {
    if (name.isStar()) {
      throw SqlError.invalid(name, "A * can stand only in the select list or in count(*)");
    }
    if (name instanceof SelectList.StarColumn star) {
      return column(star.column, name);
    }
    From.Column column = scope.from().find(name);
    SqlNode aliased = aliases.aliased(name);
    if (aliased != null && aliasesInProgress.contains(aliased)) {
      aliased = null;
    }
    if (column != null && !(aliased != null && hidesUngrouped(aliased, column))) {
      return column(column, name);
    }
    RexNode outer = column == null ? scope.findOuter(name) : null;
    if (outer != null) {
      return outer;
    }
    if (aliased == null) {
      throw scope.unknown(name);
    }
    return alias(aliased, name);
  }

  /** In {@code SELECT sum(x) AS x ... HAVING x > 0}, only the alias makes sense. */
  private boolean hidesUngrouped(SqlNode aliased, From.Column column) {
    Grouping grouping = scope.grouping();
    return grouping != null && !grouping.isKey(column) && Aggregates.occursIn(aliased);
  }

  private RexNode alias(SqlNode aliased, SqlIdentifier name) {
    aliasesInProgress.add(aliased);
    RexNode value = value(aliased);
    aliasesInProgress.remove(aliased);
    if (!CommonExpression.isDeterministic(value)) {
      throw SqlError.invalid(
          name, "The alias " + name + " would be computed anew here; use a sub-query");
    }
    return repeats().share(value);
  }

  private RexNode column(From.Column column, SqlIdentifier place) {
    RexNode reference = binder.coercion.reference(scope.from(), column.index());
    places.put(reference, place);
    return reference;
  }
}

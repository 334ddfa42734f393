package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.rules.catalog.Clusters;
import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.rules.function.ConstantFolder;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Binds the query of one statement, and holds what all the parts of that work share. */
public final class Binder {
  final SqlTypes types = new SqlTypes();
  final RexBuilder rex = new RexBuilder(types);
  final RelOptCluster cluster = Clusters.create(rex, ConstantFolder.INSTANCE);
  final LiteralBinder constants = new LiteralBinder(types, rex);
  final Catalog catalog;
  final Parameters parameters;
  final TypeUnifier coercion;
  final Budget budget;
  final TableBinder tables;
  final QueryBinder queries = new QueryBinder(this);

  /**
   * The calls that stand for the column of their query's implied table; see {@link SetReturning}.
   */
  final Set<SqlNode> setReturningCalls = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The calls in sub-queries that an enclosing query computes; see {@link OuterAggregates}. */
  final Set<SqlNode> outerAggregates = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * Makes a binder for one use.
   *
   * @param parameterTypes those of the values given, with null for a NULL; a parameter beyond the
   *     end of the list takes its type from where it stands
   * @param checkCancelled polled while binding; it throws to stop
   */
  public Binder(Catalog catalog, List<@Nullable Type> parameterTypes, Runnable checkCancelled) {
    this.catalog = catalog;
    parameters = new Parameters(parameterTypes, rex);
    coercion = new TypeUnifier(types, rex, constants, parameters);
    budget = new Budget(checkCancelled);
    tables = new TableBinder(this, catalog);
  }

  /** Binds a query, perhaps with other names for its first columns. */
  public BoundQuery bind(SqlNode query, List<SqlIdentifier> columnNames) {
    Budget.checkSize(query);
    Rows rows = queries.bind(query, Environment.TOP).renamed(columnNames);
    List<RexNode> delivered = rows.columns(rows.width()).stream().map(coercion::deliver).toList();
    return finish(rows.project(delivered, rows.names(), Set.of()));
  }

  /**
   * Binds the source of an INSERT, so that it gives whole rows of the table.
   *
   * @param targets the positions in the table that the query's columns go to; the rest are NULL
   * @param exact whether the query must have a column for every target
   */
  public BoundQuery bindRows(
      SqlNode query, List<Field> table, List<Integer> targets, boolean exact) {
    Budget.checkSize(query);
    List<RelDataType> targetTypes =
        targets.stream().map(t -> types.of(table.get(t).type())).toList();
    Rows rows =
        query.getKind() == SqlKind.VALUES
            ? new ValuesBinder(this, Environment.TOP).bind((SqlCall) query, targetTypes)
            : queries.bind(query, Environment.TOP);
    if (rows.width() > targets.size() || (exact && rows.width() < targets.size())) {
      throw SqlError.invalid(
          query,
          "INSERT needs %d values in each row, not %d".formatted(targets.size(), rows.width()));
    }
    rows = coercion.convert(rows, targetTypes.subList(0, rows.width()), query);
    List<RexNode> values = new ArrayList<>();
    table.forEach(field -> values.add(rex.makeNullLiteral(types.of(field.type()))));
    for (int c = 0; c < rows.width(); c++) {
      values.set(targets.get(c), rows.column(c));
    }
    return finish(rows.project(values, table.stream().map(Field::name).toList(), Set.of()));
  }

  private BoundQuery finish(Rows rows) {
    budget.checkHeight(rows.rel());
    List<Type> columnTypes = SluiceTypes.columnTypes(rows.rel().getRowType());
    List<Field> columns =
        IntStream.range(0, rows.width())
            .mapToObj(c -> new Field(rows.names().get(c), columnTypes.get(c)))
            .toList();
    return new BoundQuery(rows.rel(), columns, parameters.usedAs(rows.rel()));
  }

  /** The names of all scalar, aggregate and window functions, in order. */
  public static List<String> functionNames() {
    return List.copyOf(Calls.names());
  }
}

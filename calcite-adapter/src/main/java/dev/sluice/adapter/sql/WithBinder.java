package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.TypeSpec;
import dev.sluice.rules.logical.LogicalRecursion;
import dev.sluice.rules.logical.LogicalWorkTable;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;

/** Binds the queries of a WITH clause, recursive ones too. */
final class WithBinder {
  private final Binder binder;

  WithBinder(Binder binder) {
    this.binder = binder;
  }

  /** The environment in which the clause's names stand for its queries. */
  Environment bind(SqlWith with, Environment outside) {
    Environment environment = outside;
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      String name = item.name.getSimple();
      if (!names.add(name)) {
        throw SqlError.invalid(item.name, "WITH defines " + name + " twice");
      }
      Environment earlier = environment;
      environment = earlier.with(name, binder.queries.reusable(() -> bind(item, earlier)));
    }
    return environment;
  }

  private Rows bind(SqlWithItem item, Environment environment) {
    if (!item.recursive.booleanValue()) {
      return binder.queries.bind(item.query, environment).renamed(columnNames(item));
    }
    Environment noSelf =
        environment.with(
            item.name.getSimple(),
            () -> {
              throw SqlError.invalid(
                  item.name,
                  "The recursive query %s must be a first query, then UNION [ALL], then a query that reads %1$s"
                      .formatted(item.name));
            });
    if (item.query.getKind() != SqlKind.UNION) {
      return binder.queries.bind(item.query, noSelf).renamed(columnNames(item));
    }
    SqlCall union = (SqlCall) item.query;
    Rows seed = binder.queries.bind(union.operand(0), noSelf).renamed(columnNames(item));
    return recursion(item.name.getSimple(), union, seed, environment);
  }

  /** The step is bound twice: first to learn the types that it needs, then with those. */
  private Rows recursion(String name, SqlCall union, Rows seed, Environment environment) {
    int id = binder.cluster.createCorrel().getId();
    AtomicBoolean recursive = new AtomicBoolean();
    Function<Rows, Rows> step =
        start -> {
          Rows work = workTable(binder, start, id);
          Supplier<Rows> self =
              () -> {
                recursive.set(true);
                return work;
              };
          return binder.queries.bind(union.operand(1), environment.with(name, self));
        };
    Rows trial = step.apply(seed);
    if (!recursive.get()) {
      return binder.queries.combine(List.of(seed, trial), union);
    }
    List<RelDataType> types =
        new ArrayList<>(binder.queries.commonTypes(List.of(seed, trial), union));
    for (int c = 0; c < types.size(); c++) {
      types.set(c, roomToGrow(types.get(c), NumericType.declared(seed.column(c).getType())));
    }
    Rows start = binder.coercion.convert(seed, types, union);
    Rows next = binder.coercion.convert(step.apply(start), types, union);
    boolean all = ((SqlSetOperator) union.getOperator()).isAll();
    return start.with(new LogicalRecursion(start.rel(), next.rel(), id, !all));
  }

  /** A DECIMAL that one step widens is widened again by the next. */
  private RelDataType roomToGrow(RelDataType common, Type seed) {
    Type type = NumericType.declared(common);
    if (type.kind() == Type.Kind.DECIMAL && !type.equals(seed)) {
      int scale = type.scale() == seed.scale() ? seed.scale() : TypeSpec.WIDE_DECIMAL.scale();
      type = Type.decimal(Decimals.MAX_PRECISION, Math.max(type.scale(), scale));
    }
    if (!(common instanceof NumericType)) {
      return binder.types.of(type);
    }
    return type.isInteger()
        ? common
        : NumericType.quotient(Decimals.MAX_PRECISION, type, NumericType.leadingZeros(common));
  }

  /** The rows that a recursion found last, which have the columns of its first. */
  static Rows workTable(Binder binder, Rows rows, int id) {
    RelDataTypeFactory.Builder row = binder.types.builder();
    for (RelDataTypeField field : rows.rel().getRowType().getFieldList()) {
      row.add(field.getName(), binder.types.nullable(field.getType()));
    }
    return rows.with(new LogicalWorkTable(binder.cluster, row.build(), id));
  }

  private static List<SqlIdentifier> columnNames(SqlWithItem item) {
    SqlNodeList names = item.columnList;
    return names == null ? List.of() : names.stream().map(SqlIdentifier.class::cast).toList();
  }
}

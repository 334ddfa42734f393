package dev.sluice.rules;

import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.PartReader;
import dev.sluice.runtime.table.Statistics;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.RelNode;

/** Tables that have statistics and no rows, to plan queries of any size on. */
public final class FakeTables implements Statistics {
  private record Described(String name, List<Field> fields, long rows, List<Column> statistics)
      implements Table {
    @Override
    public int partCount() {
      return 1;
    }

    @Override
    public long rowCount(int part) {
      return rows;
    }

    @Override
    public PartReader open(int part, int[] columns, Reservation memory) {
      throw new UnsupportedOperationException("These tables are only for planning");
    }
  }

  private final CalciteSchema schema = CalciteSchema.createRootSchema(false);
  private final Map<List<String>, Double> combinations = new HashMap<>();
  private final Set<String> asked = new TreeSet<>();

  /**
   * Adds a table.
   *
   * @param columns each as name:distinct, then perhaps :text, :bigint, :decimal, :double, or :hot
   *     for an INTEGER that has the same value in a tenth of the rows
   */
  public FakeTables add(String name, long rows, String columns) {
    List<Field> fields = new ArrayList<>();
    List<Column> statistics = new ArrayList<>();
    for (String column : columns.split(" ", -1)) {
      String[] parts = (column + ":").split(":", -1);
      Type type =
          switch (parts[2]) {
            case "text" -> Type.VARCHAR;
            case "bigint" -> Type.BIGINT;
            case "decimal" -> Type.decimal(12, 2);
            case "double" -> Type.DOUBLE;
            default -> Type.INTEGER;
          };
      fields.add(new Field(parts[0], type));
      Map<Long, Double> frequent = parts[2].equals("hot") ? Map.of(7L, 0.1) : Map.of();
      statistics.add(new Column(Double.parseDouble(parts[1]), 0, null, frequent));
    }
    schema.add(name, new SluiceTable(new Described(name, fields, rows, statistics)));
    return this;
  }

  /** Says how many combinations some columns have. Otherwise they are independent. */
  public FakeTables combine(double distinct, String... columns) {
    combinations.put(List.of(columns), distinct);
    return this;
  }

  public RelNode convert(String sql) {
    return SqlText.convert(sql, schema);
  }

  Planned plan(String sql) {
    return new Planned(Planner.plan(convert(sql), new PlannerOptions(4, this, () -> {}, true)));
  }

  /** The names of the columns whose statistics were asked for. */
  Set<String> asked() {
    return asked;
  }

  @Override
  public long rowCount(Table table) {
    return table.rowCount();
  }

  @Override
  public Column column(Table table, int column) {
    asked.add(table.fields().get(column).name());
    return ((Described) table).statistics().get(column);
  }

  @Override
  public double distinct(Table table, List<Integer> columns) {
    List<String> names = columns.stream().map(column -> table.fields().get(column).name()).toList();
    double product = 1;
    for (int column : columns) {
      product *= column(table, column).distinct();
    }
    return combinations.getOrDefault(names, product);
  }

  @Override
  public OptionalDouble selectivity(Table table, Expr condition) {
    return OptionalDouble.empty();
  }
}

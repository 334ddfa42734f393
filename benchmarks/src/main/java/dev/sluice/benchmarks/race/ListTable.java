package dev.sluice.benchmarks.race;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A table as a plain Calcite application would keep it. */
public final class ListTable extends AbstractTable implements ScannableTable {
  private final Map<String, Function<RelDataTypeFactory, RelDataType>> columns =
      new LinkedHashMap<>();
  private final List<@Nullable Object[]> rows;

  private ListTable(List<@Nullable Object[]> rows) {
    this.rows = rows;
  }

  public static ListTable copy(Connection from, String name) throws SQLException {
    String sql = "SELECT * FROM " + name;
    ListTable table = new ListTable(Lap.run(from, sql).rows());
    for (@Nullable Object[] row : table.rows) {
      Arrays.setAll(
          row,
          c ->
              row[c] instanceof java.sql.Date d
                  ? (Object) (int) d.toLocalDate().toEpochDay()
                  : row[c]);
    }
    try (PreparedStatement statement = from.prepareStatement(sql)) {
      ResultSetMetaData meta = statement.getMetaData();
      for (int c = 1; c <= meta.getColumnCount(); c++) {
        SqlTypeName type =
            Objects.requireNonNull(SqlTypeName.getNameForJdbcType(meta.getColumnType(c)));
        int precision = meta.getPrecision(c);
        int scale = meta.getScale(c);
        table.columns.put(
            meta.getColumnName(c),
            types ->
                type == SqlTypeName.DECIMAL
                    ? types.createSqlType(type, precision, scale)
                    : types.createSqlType(type));
      }
    }
    return table;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    columns.forEach((name, type) -> row.add(name, type.apply(types)));
    return row.build();
  }

  @Override
  public Statistic getStatistic() {
    return org.apache.calcite.schema.Statistics.of(rows.size(), List.of());
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return Linq4j.asEnumerable(rows);
  }
}

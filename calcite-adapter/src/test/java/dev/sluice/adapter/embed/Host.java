package dev.sluice.adapter.embed;

import dev.sluice.api.Sluice;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.apache.calcite.sql.type.SqlTypeName;

/** A small Calcite application: tables in lists, and a function of its own. */
public final class Host {
  private static final String URL = "jdbc:calcite:lex=JAVA";

  private Host() {}

  /** The application's function. */
  public static String shout(String text) {
    return text == null ? null : text + "!";
  }

  /** A table whose columns are given as in "id INTEGER, price DECIMAL 9 2"; all may be NULL. */
  static ScannableTable table(String columns, Iterable<Object[]> rows) {
    class ListTable extends AbstractTable implements ScannableTable {
      @Override
      public RelDataType getRowType(RelDataTypeFactory types) {
        RelDataTypeFactory.Builder row = types.builder();
        for (String column : columns.split(", ")) {
          String[] words = column.split(" ");
          SqlTypeName type = SqlTypeName.valueOf(words[1]);
          switch (words.length) {
            case 2 -> row.add(words[0], type);
            case 3 -> row.add(words[0], type, Integer.parseInt(words[2]));
            default ->
                row.add(words[0], type, Integer.parseInt(words[2]), Integer.parseInt(words[3]));
          }
          row.nullable(true);
        }
        return row.build();
      }

      @Override
      public Enumerable<Object[]> scan(DataContext context) {
        return Linq4j.asEnumerable(rows);
      }
    }
    return new ListTable();
  }

  static Connection withoutSluice() throws SQLException {
    return withTables(new Driver().connect(URL, new Properties()));
  }

  static Connection with(Sluice sluice) throws SQLException {
    return withTables(sluice.connect(URL, new Properties()));
  }

  static SchemaPlus root(Connection connection) throws SQLException {
    return connection.unwrap(CalciteConnection.class).getRootSchema();
  }

  static List<String> rows(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(sql));
    }
  }

  /** Each row as its values' text, with bars between. */
  static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int c = 1; c <= result.getMetaData().getColumnCount(); c++) {
        row.add(
            result.getObject(c) instanceof BigDecimal number
                ? number.stripTrailingZeros().toPlainString()
                : result.getString(c));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  static String plan(Connection connection, String sql) throws SQLException {
    return rows(connection, "EXPLAIN PLAN FOR " + sql).get(0);
  }

  private static Connection withTables(Connection connection) throws SQLException {
    SchemaPlus root = root(connection);
    root.add("shout", ScalarFunctionImpl.create(Host.class, "shout"));
    root.add(
        "dept",
        table(
            "id INTEGER, name VARCHAR, code CHAR 3",
            List.of(
                new Object[] {1, "Sales", "S  "},
                new Object[] {2, "Research and more", "RES"},
                new Object[] {3, "Empty", null},
                new Object[] {null, "Nowhere", "N  "})));
    root.add(
        "emp",
        table(
            "id BIGINT, dept INTEGER, name VARCHAR 20, pay DECIMAL 9 2, loose DECIMAL, score DOUBLE,"
                + " hired DATE, seen TIMESTAMP 3, starts TIME 3, active BOOLEAN, badge VARBINARY",
            IntStream.range(0, 700).mapToObj(Host::employee).toList()));
    return connection;
  }

  private static Object[] employee(int i) {
    Object[] row = {
      (long) i,
      i % 3,
      "name " + i % 17 * 1111,
      BigDecimal.valueOf(i * 3701L % 99991, 2),
      BigDecimal.valueOf(i, 3),
      i / 4.0,
      i * 11 - 400,
      i * 86_400_123L - 1,
      i * 1001,
      i % 2 == 0,
      new ByteString(new byte[] {(byte) i, 0})
    };
    row[1 + i / 3 % (row.length - 1)] = null;
    return row;
  }
}

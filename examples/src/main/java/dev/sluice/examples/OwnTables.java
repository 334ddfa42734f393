package dev.sluice.examples;

import dev.sluice.api.Sluice;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.h2.jdbcx.JdbcDataSource;

/** Way 2: an application's own database, joined with Parquet files on Sluice. */
public final class OwnTables {
  private static final String QUERY =
      """
      SELECT c.name, SUM(o.quantity) AS items
      FROM crm.customers c JOIN shop.orders o ON o.customer_id = c.id
      WHERE c.country = 'NO'
      GROUP BY c.name ORDER BY c.name""";

  private OwnTables() {}

  /** Takes the folder of the files. */
  public static void main(String[] arguments) throws SQLException {
    JdbcDataSource crm = new JdbcDataSource();
    crm.setURL("jdbc:h2:mem:crm");
    try (Connection database = crm.getConnection();
        Sluice sluice = Sluice.start(Map.of("memoryLimit", "256MB"));
        Connection connection = sluice.connect("jdbc:calcite:lex=MYSQL_ANSI", new Properties())) {
      addCustomers(database);
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      root.add("crm", JdbcSchema.create(root, "crm", crm, null, "PUBLIC"));
      root.add("shop", sluice.schema(Path.of(arguments[0])));

      try (Statement statement = connection.createStatement()) {
        // The plan shows the filter in H2, and the join, the aggregate and the sort in Sluice.
        ResultSet plan = statement.executeQuery("EXPLAIN PLAN FOR " + QUERY);
        while (plan.next()) {
          System.out.print(plan.getString(1));
        }
        ResultSet rows = statement.executeQuery(QUERY);
        while (rows.next()) {
          System.out.println(rows.getString("name") + " " + rows.getLong("items"));
        }
      }
    }
  }

  private static void addCustomers(Connection database) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(
          """
          CREATE TABLE customers (id INT PRIMARY KEY, name VARCHAR(20), country VARCHAR(2));
          INSERT INTO customers VALUES (1, 'Ada', 'NO'), (2, 'Bo', 'SE'), (3, 'Cleo', 'NO')""");
    }
  }
}

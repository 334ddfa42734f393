package dev.sluice.examples;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Way 1: a model file names Sluice's schema factory, and the code is plain Calcite. */
public final class ModelFile {
  private ModelFile() {}

  /** Takes the path of the model file. */
  public static void main(String[] arguments) throws SQLException {
    String url = "jdbc:calcite:lex=JAVA;model=" + arguments[0];
    String sql =
        """
        SELECT p.name, SUM(o.quantity * p.price) AS revenue
        FROM orders o JOIN products p ON o.product_id = p.id
        GROUP BY p.name ORDER BY revenue DESC""";
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        System.out.println(rows.getString("name") + " " + rows.getBigDecimal("revenue"));
      }
    }
  }
}

package dev.sluice.adapter.jdbc;

import static dev.sluice.adapter.jdbc.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetaDataTest {
  @TempDir static Path folder;
  private static Connection connection;
  private static DatabaseMetaData metadata;

  @BeforeAll
  static void connect() throws IOException, SQLException {
    Files.writeString(folder.resolve("order_lines.csv"), "id,item\n1,tea\n");
    Files.writeString(folder.resolve("broken.parquet"), "not Parquet");
    connection = DriverManager.getConnection("jdbc:sluice:" + folder + ";password=secret");
    Jdbc.execute(connection, "CREATE TABLE orderxlines (price DECIMAL(9, 2))");
    Jdbc.execute(connection, "CREATE VIEW items AS SELECT item FROM order_lines");
    metadata = connection.getMetaData();
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
  }

  @Test
  void listsTablesByPatternAndType() throws SQLException {
    assertThat(rows(metadata.getTables(null, null, "%", null), "TABLE_NAME", "TABLE_TYPE"))
        .containsExactly("broken TABLE", "order_lines TABLE", "orderxlines TABLE", "items VIEW");
    assertThat(rows(metadata.getTables("", "%", "ORDER\\_LINES", null), "TABLE_NAME"))
        .containsExactly("order_lines");
    assertThat(rows(metadata.getTables(null, null, null, new String[] {"VIEW"}), "TABLE_NAME"))
        .containsExactly("items");
    assertThat(rows(metadata.getTables(null, "elsewhere", "%", null))).isEmpty();
  }

  @Test
  void aDamagedFileHidesNoOtherTablesColumns() throws SQLException {
    assertThat(
            rows(
                metadata.getColumns(null, null, "%", "%"),
                "TABLE_NAME",
                "COLUMN_NAME",
                "ORDINAL_POSITION"))
        .containsExactly(
            "items item 1", "order_lines id 1", "order_lines item 2", "orderxlines price 1");
    assertThatThrownBy(() -> metadata.getColumns(null, null, "broken", "%"))
        .hasMessageContaining("broken.parquet");
  }

  @Test
  void describesColumnsTypesAndFunctions() throws SQLException {
    assertThat(
            rows(
                metadata.getColumns(null, null, "orderxlines", null),
                "DATA_TYPE",
                "TYPE_NAME",
                "COLUMN_SIZE",
                "DECIMAL_DIGITS"))
        .containsExactly(Types.DECIMAL + " DECIMAL 9 2");
    assertThat(rows(metadata.getTypeInfo(), "TYPE_NAME", "PRECISION"))
        .contains("DECIMAL 38", "BIGINT 19");
    assertThat(rows(metadata.getFunctions(null, null, "upp%"), "FUNCTION_NAME"))
        .singleElement()
        .asString()
        .isEqualToIgnoringCase("upper");
    assertThat(metadata.getURL()).isEqualTo("jdbc:sluice:" + folder);
  }

  @Test
  void answersEveryQuestionThatAToolCanAsk() throws ReflectiveOperationException {
    for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
      Object[] zeros =
          Arrays.stream(method.getParameterTypes())
              .map(type -> Array.get(Array.newInstance(type, 1), 0))
              .toArray();
      assertThat(method.invoke(metadata, zeros)).as(method.getName()).isNotNull();
    }
  }
}

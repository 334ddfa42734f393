package dev.sluice.adapter.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.sluice.api.SluiceConnection;
import dev.sluice.api.SluiceDataSource;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientLibrariesTest {
  /** What JDBI makes of a row. */
  public record Sale(int id, String item, BigDecimal price, LocalDate sold) {}

  @Test
  void hikariPoolsConnectionsOfTheDataSource(@TempDir Path folder)
      throws IOException, SQLException {
    Files.writeString(folder.resolve("t.csv"), "n\n1\n2\n");
    HikariConfig config = new HikariConfig();
    config.setDataSourceClassName(SluiceDataSource.class.getName());
    config.addDataSourceProperty("url", "jdbc:sluice:" + folder + ";threads=2");
    config.setUsername("anyone");
    config.setMaximumPoolSize(2);
    config.setAutoCommit(false);

    try (HikariDataSource pool = new HikariDataSource(config)) {
      for (int use = 0; use < 5; use++) {
        try (Connection connection = pool.getConnection()) {
          assertThat(Jdbc.firstRow(connection, "SELECT sum(n) FROM t").getLong(1)).isEqualTo(3);
          assertThat(connection.isWrapperFor(SluiceConnection.class)).isTrue();
        }
      }
    }
  }

  @Test
  void jdbiBindsBatchesAndMaps() {
    Sale tea = new Sale(1, "tea", new BigDecimal("2.50"), LocalDate.of(2024, 2, 29));
    Sale unknown = new Sale(2, null, null, null);

    List<Sale> sales =
        Jdbi.create("jdbc:sluice:")
            .inTransaction(
                handle -> {
                  handle.execute(
                      "CREATE TABLE sales (id INTEGER, item VARCHAR, price DECIMAL(9, 2), sold DATE)");
                  handle
                      .prepareBatch("INSERT INTO sales VALUES (:id, :item, :price, :sold)")
                      .bindMethods(tea)
                      .add()
                      .bindMethods(unknown)
                      .add()
                      .execute();
                  return handle
                      .createQuery(
                          "SELECT * FROM sales WHERE id IN (<ids>) ORDER BY id LIMIT :most")
                      .bindList("ids", 1, 2, 3)
                      .bind("most", 10)
                      .map(ConstructorMapper.of(Sale.class))
                      .list();
                });

    assertThat(sales).containsExactly(tea, unknown);
  }
}

package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.CatalogListings;
import dev.sluice.adapter.client.Listing;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.adapter.parser.JdbcEscapes;
import dev.sluice.adapter.session.Cancellation;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a connection can tell about its tables, columns, types and functions. */
final class JdbcDatabaseMetaData extends AbsentObjects {
  private final JdbcConnection connection;
  private final Address address;

  JdbcDatabaseMetaData(JdbcConnection connection, Address address) {
    this.connection = connection;
    this.address = address;
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return address.url();
  }

  @Override
  public String getUserName() {
    return address.user();
  }

  @Override
  public ResultSet getTables(String catalog, String schema, String table, String @Nullable [] types)
      throws SQLException {
    CatalogListings.Scope scope = new CatalogListings.Scope(catalog, schema, table);
    return list(() -> listings().tables(scope, types == null ? null : Arrays.asList(types)));
  }

  @Override
  public ResultSet getColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return list(
        () -> listings().columns(new CatalogListings.Scope(catalog, schema, table), column));
  }

  @Override
  public ResultSet getFunctions(String catalog, String schema, String function)
      throws SQLException {
    return list(() -> listings().functions(new CatalogListings.Scope(catalog, schema, function)));
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    return list(CatalogListings::types);
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    return list(CatalogListings::tableTypes);
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    return list(CatalogListings::catalogs);
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return list(CatalogListings::schemas);
  }

  @Override
  public ResultSet getSchemas(String catalog, String schema) throws SQLException {
    return getSchemas();
  }

  @Override
  public String getSQLKeywords() {
    return CatalogListings.KEYWORDS;
  }

  @Override
  public String getNumericFunctions() {
    return JdbcEscapes.NUMERIC_FUNCTIONS;
  }

  @Override
  public String getStringFunctions() {
    return JdbcEscapes.STRING_FUNCTIONS;
  }

  @Override
  public String getTimeDateFunctions() {
    return JdbcEscapes.TIME_FUNCTIONS;
  }

  @Override
  public String getSystemFunctions() {
    return JdbcEscapes.SYSTEM_FUNCTIONS;
  }

  private CatalogListings listings() {
    return new CatalogListings(connection.backend(), new Cancellation());
  }

  private ResultSet list(Supplier<Listing> listing) throws SQLException {
    connection.checkOpen();
    return new JdbcResultSet(SqlErrors.call(listing));
  }
}

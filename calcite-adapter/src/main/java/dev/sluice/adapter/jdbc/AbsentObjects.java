package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.Listing;
import java.sql.ResultSet;

/** The kinds of object that Sluice has none of: each listing has its columns and no rows. */
abstract class AbsentObjects extends Capabilities {
  private static final String FOREIGN_KEYS =
      """
      PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM
      FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME
      DEFERRABILITY""";
  private static final String ROW_COLUMNS =
      """
      SCOPE COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE BUFFER_LENGTH DECIMAL_DIGITS
      PSEUDO_COLUMN""";

  @Override
  public final ResultSet getProcedures(
      String catalog, String schemaPattern, String procedureNamePattern) {
    return none(
        "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME REMARKS PROCEDURE_TYPE SPECIFIC_NAME");
  }

  @Override
  public final ResultSet getProcedureColumns(
      String catalog, String schemaPattern, String procedureNamePattern, String columnNamePattern) {
    return none(
        """
        PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME COLUMN_NAME COLUMN_TYPE DATA_TYPE
        TYPE_NAME PRECISION LENGTH SCALE RADIX NULLABLE REMARKS COLUMN_DEF SQL_DATA_TYPE
        SQL_DATETIME_SUB CHAR_OCTET_LENGTH ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME""");
  }

  @Override
  public final ResultSet getColumnPrivileges(
      String catalog, String schema, String table, String columnNamePattern) {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public final ResultSet getTablePrivileges(
      String catalog, String schemaPattern, String tableNamePattern) {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public final ResultSet getBestRowIdentifier(
      String catalog, String schema, String table, int scope, boolean nullable) {
    return none(ROW_COLUMNS);
  }

  @Override
  public final ResultSet getVersionColumns(String catalog, String schema, String table) {
    return none(ROW_COLUMNS);
  }

  @Override
  public final ResultSet getPrimaryKeys(String catalog, String schema, String table) {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ PK_NAME");
  }

  @Override
  public final ResultSet getImportedKeys(String catalog, String schema, String table) {
    return none(FOREIGN_KEYS);
  }

  @Override
  public final ResultSet getExportedKeys(String catalog, String schema, String table) {
    return none(FOREIGN_KEYS);
  }

  @Override
  public final ResultSet getCrossReference(
      String parentCatalog,
      String parentSchema,
      String parentTable,
      String foreignCatalog,
      String foreignSchema,
      String foreignTable) {
    return none(FOREIGN_KEYS);
  }

  @Override
  public final ResultSet getIndexInfo(
      String catalog, String schema, String table, boolean unique, boolean approximate) {
    return none(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE INDEX_QUALIFIER INDEX_NAME TYPE
        ORDINAL_POSITION COLUMN_NAME ASC_OR_DESC CARDINALITY PAGES FILTER_CONDITION""");
  }

  @Override
  public final ResultSet getUDTs(
      String catalog, String schemaPattern, String typeNamePattern, int[] types) {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE REMARKS BASE_TYPE");
  }

  @Override
  public final ResultSet getSuperTypes(
      String catalog, String schemaPattern, String typeNamePattern) {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
  }

  @Override
  public final ResultSet getSuperTables(
      String catalog, String schemaPattern, String tableNamePattern) {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
  }

  @Override
  public final ResultSet getAttributes(
      String catalog, String schemaPattern, String typeNamePattern, String attributeNamePattern) {
    return none(
        """
        TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE ATTR_TYPE_NAME ATTR_SIZE
        DECIMAL_DIGITS NUM_PREC_RADIX NULLABLE REMARKS ATTR_DEF SQL_DATA_TYPE
        SQL_DATETIME_SUB CHAR_OCTET_LENGTH ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG
        SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE""");
  }

  @Override
  public final ResultSet getClientInfoProperties() {
    return none("NAME MAX_LEN DEFAULT_VALUE DESCRIPTION");
  }

  @Override
  public final ResultSet getFunctionColumns(
      String catalog, String schemaPattern, String functionNamePattern, String columnNamePattern) {
    return none(
        """
        FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE DATA_TYPE
        TYPE_NAME PRECISION LENGTH SCALE RADIX NULLABLE REMARKS CHAR_OCTET_LENGTH
        ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME""");
  }

  @Override
  public final ResultSet getPseudoColumns(
      String catalog, String schemaPattern, String tableNamePattern, String columnNamePattern) {
    return none(
        """
        TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE COLUMN_SIZE
        DECIMAL_DIGITS NUM_PREC_RADIX COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH IS_NULLABLE""");
  }

  private static ResultSet none(String headings) {
    return new JdbcResultSet(Listing.empty(headings));
  }
}

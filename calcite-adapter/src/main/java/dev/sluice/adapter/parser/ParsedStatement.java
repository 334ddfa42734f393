package dev.sluice.adapter.parser;

import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A parsed statement. The queries inside it are Calcite's trees. */
public sealed interface ParsedStatement {
  /** A statement with a query inside. */
  sealed interface WithQuery extends ParsedStatement {
    SqlNode query();

    /** Other names for the query's first columns. */
    default List<SqlIdentifier> columnNames() {
      return List.of();
    }
  }

  /** SELECT, WITH, VALUES or a set operation. */
  record Query(SqlNode query) implements WithQuery {}

  /** EXPLAIN; with ANALYZE, the query is run. */
  record Explain(SqlNode query, boolean analyze) implements WithQuery {}

  /** DESCRIBE; a table stands for a query of all its columns. */
  record Describe(SqlNode query) implements WithQuery {}

  /** SHOW TABLES. */
  record ShowTables() implements ParsedStatement {}

  /** SHOW with the name of one setting, or SHOW ALL. */
  record ShowSettings(@Nullable String name) implements ParsedStatement {}

  /** SET name = value. */
  record Set(String name, String value) implements ParsedStatement {}

  /** COPY (query) TO 'path'. The names of options are in lower case. */
  record Copy(SqlNode query, String path, Map<String, String> options) implements WithQuery {}

  /** A statement that changes the session's tables and views. */
  sealed interface Change extends ParsedStatement {}

  /** CREATE VIEW, perhaps with names for the first columns. */
  record CreateView(
      SqlIdentifier name, IfPresent ifPresent, List<SqlIdentifier> columnNames, SqlNode query)
      implements Change, WithQuery {}

  /** CREATE TABLE with a list of columns. */
  record CreateTable(SqlIdentifier name, IfPresent ifPresent, List<Column> columns, List<Key> keys)
      implements Change {}

  /** CREATE TABLE AS, perhaps with names for the first columns. */
  record CreateTableAs(
      SqlIdentifier name, IfPresent ifPresent, List<SqlIdentifier> columnNames, SqlNode query)
      implements Change, WithQuery {}

  /** CREATE [UNIQUE] INDEX. */
  record CreateIndex(
      SqlIdentifier name,
      IfPresent ifPresent,
      SqlIdentifier table,
      List<SqlIdentifier> columns,
      boolean unique)
      implements Change {}

  /** DROP TABLE, VIEW or INDEX. */
  record Drop(Target target, SqlIdentifier name, boolean ifExists, boolean cascade)
      implements Change {}

  /** INSERT; with no columns listed, the query fills the table's columns from the left. */
  record Insert(SqlIdentifier table, List<SqlIdentifier> columns, SqlNode query)
      implements Change {}

  /** DELETE, as the query for the rows that remain. */
  record Delete(SqlIdentifier table, SqlNode query) implements Change, WithQuery {}

  /** A column of CREATE TABLE. */
  record Column(SqlIdentifier name, TypeSpec type, boolean notNull) {}

  /** A PRIMARY KEY or UNIQUE constraint. */
  record Key(List<SqlIdentifier> columns, boolean primary) {}

  /** What CREATE does if the name is taken. */
  enum IfPresent {
    FAIL,
    KEEP,
    REPLACE
  }

  /** What DROP removes. */
  enum Target {
    TABLE,
    VIEW,
    INDEX
  }
}

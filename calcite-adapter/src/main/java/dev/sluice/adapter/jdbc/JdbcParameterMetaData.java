package dev.sluice.adapter.jdbc;

import dev.sluice.adapter.client.JdbcType;
import dev.sluice.adapter.client.SqlErrors;
import dev.sluice.runtime.vector.Type;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The types that a statement expects of its parameters. */
final class JdbcParameterMetaData extends Unwrappable implements ParameterMetaData {
  private final List<Type> types;

  JdbcParameterMetaData(List<Type> types) {
    this.types = types;
  }

  @Override
  public int getParameterCount() {
    return types.size();
  }

  @Override
  public int isNullable(int position) {
    return parameterNullable;
  }

  @Override
  public boolean isSigned(int position) throws SQLException {
    return type(position).isNumber();
  }

  @Override
  public int getPrecision(int position) throws SQLException {
    return type(position).precision();
  }

  @Override
  public int getScale(int position) throws SQLException {
    return type(position).scale();
  }

  @Override
  public int getParameterType(int position) throws SQLException {
    return type(position).code();
  }

  @Override
  public String getParameterTypeName(int position) throws SQLException {
    return type(position).name();
  }

  @Override
  public String getParameterClassName(int position) throws SQLException {
    return type(position).javaClass().getName();
  }

  @Override
  public int getParameterMode(int position) {
    return parameterModeIn;
  }

  private JdbcType type(int position) throws SQLException {
    return JdbcType.of(types.get(SqlErrors.index("parameter", position, types.size())));
  }
}

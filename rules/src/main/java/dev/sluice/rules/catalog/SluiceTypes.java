package dev.sluice.rules.catalog;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Decimals;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.BasicSqlType;
import org.apache.calcite.sql.type.SqlTypeName;

/** Translates between Calcite's types and the runtime's. */
public final class SluiceTypes {
  private static final int MICROSECOND_DIGITS = 6;

  /**
   * Calcite has no interval whose hours do not carry into days, nor one with months too. They are
   * told from its own by having more digits of days than it allows.
   */
  private static final int DAY_TIME_DIGITS = 18;

  private static final int THREE_FIELD_DIGITS = 19;

  private SluiceTypes() {}

  /** The runtime's type for a scalar type. An untyped NULL counts as an INTEGER. */
  public static Type toRuntime(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    return switch (name) {
      case BOOLEAN -> Type.BOOLEAN;
      case TINYINT -> Type.TINYINT;
      case SMALLINT -> Type.SMALLINT;
      case INTEGER, NULL, UNKNOWN -> Type.INTEGER;
      case BIGINT -> Type.BIGINT;
      case REAL -> Type.REAL;
      case FLOAT, DOUBLE -> Type.DOUBLE;
      case DECIMAL ->
          type.getPrecision() == Decimals.QUOTIENT_PRECISION
              ? Type.quotient(type.getScale())
              : Type.decimal(Math.max(type.getPrecision(), type.getScale()), type.getScale());
      case CHAR, VARCHAR -> Type.VARCHAR;
      case BINARY, VARBINARY -> Type.VARBINARY;
      case DATE -> Type.DATE;
      case TIME -> Type.TIME;
      case TIMESTAMP -> Type.TIMESTAMP;
      case TIMESTAMP_TZ, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> Type.TIMESTAMP_TZ;
      default -> {
        if (SqlTypeName.YEAR_INTERVAL_TYPES.contains(name)) {
          yield Type.INTERVAL_MONTHS;
        }
        if (SqlTypeName.DAY_INTERVAL_TYPES.contains(name)) {
          yield switch (type.getPrecision()) {
            case DAY_TIME_DIGITS -> Type.INTERVAL_DAY_TIME;
            case THREE_FIELD_DIGITS -> Type.INTERVAL;
            default -> Type.INTERVAL_MICROS;
          };
        }
        throw SluiceException.unsupported("values of type " + type);
      }
    };
  }

  /** The runtime's types for the columns of a row. */
  public static List<Type> columnTypes(RelDataType row) {
    return row.getFieldList().stream().map(field -> toRuntime(field.getType())).toList();
  }

  /** Calcite's nullable type for a runtime type. */
  public static RelDataType toCalcite(Type type, RelDataTypeFactory types) {
    RelDataType plain =
        switch (type.kind()) {
          case BOOLEAN,
              TINYINT,
              SMALLINT,
              INTEGER,
              BIGINT,
              REAL,
              DOUBLE,
              VARCHAR,
              VARBINARY,
              DATE ->
              types.createSqlType(SqlTypeName.valueOf(type.kind().name()));
          case DECIMAL ->
              // The factory would cut a quotient to the digits that a user may declare.
              type.isQuotient()
                  ? new BasicSqlType(
                      types.getTypeSystem(), SqlTypeName.DECIMAL, type.precision(), type.scale())
                  : types.createSqlType(SqlTypeName.DECIMAL, type.precision(), type.scale());
          case TIME -> types.createSqlType(SqlTypeName.TIME, MICROSECOND_DIGITS);
          case TIMESTAMP -> types.createSqlType(SqlTypeName.TIMESTAMP, MICROSECOND_DIGITS);
          case TIMESTAMP_TZ ->
              types.createSqlType(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, MICROSECOND_DIGITS);
          case INTERVAL_MONTHS ->
              types.createSqlIntervalType(
                  new SqlIntervalQualifier(TimeUnit.YEAR, TimeUnit.MONTH, SqlParserPos.ZERO));
          case INTERVAL_MICROS -> daysToSeconds(RelDataType.PRECISION_NOT_SPECIFIED, types);
          case INTERVAL_DAY_TIME -> daysToSeconds(DAY_TIME_DIGITS, types);
          case INTERVAL -> daysToSeconds(THREE_FIELD_DIGITS, types);
        };
    return types.createTypeWithNullability(plain, true);
  }

  private static RelDataType daysToSeconds(int digits, RelDataTypeFactory types) {
    return types.createSqlIntervalType(
        new SqlIntervalQualifier(
            TimeUnit.DAY,
            digits,
            TimeUnit.SECOND,
            RelDataType.PRECISION_NOT_SPECIFIED,
            SqlParserPos.ZERO));
  }
}

package dev.sluice.sqltests.postgres;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Objects;

/**
 * What an engine made of an expression for one row.
 *
 * @param type one of {@link Types}
 * @param text the value, null for NULL, or the error's message
 * @param state the error's SQLState, or empty text
 */
record Value(int type, String text, String state) {
  static Value of(ResultSet rows, int column) throws SQLException {
    int type = rows.getMetaData().getColumnType(column);
    String text = rows.getString(column);
    boolean isTruth = text != null && (type == Types.BIT || type == Types.BOOLEAN);
    return new Value(type, isTruth ? "" + rows.getBoolean(column) : text, "");
  }

  static Value of(SQLException error) {
    return new Value(
        Types.NULL, error.getMessage().lines().findFirst().orElse(""), "" + error.getSQLState());
  }

  boolean isError() {
    return !state.isEmpty();
  }

  boolean isNull() {
    return text == null;
  }

  /** An error that the data caused, as opposed to a refusal of the statement or a crash. */
  boolean isDataError() {
    return state.matches("22...|23514|54000")
        || (state.equals("0A000") && matches(".*cannot (convert|be binned).*"));
  }

  boolean isFloat() {
    return !isNull() && (type == Types.REAL || type == Types.DOUBLE);
  }

  boolean isDecimal() {
    return !isNull() && (type == Types.DECIMAL || type == Types.NUMERIC);
  }

  /** Whether it is a finite number. */
  boolean isNumber() {
    return switch (type) {
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> !isNull();
      default -> (isFloat() || isDecimal()) && !matches("NaN|-?Infinity");
    };
  }

  BigDecimal number() {
    return !isFloat()
        ? new BigDecimal(text)
        : new BigDecimal(type == Types.REAL ? Float.parseFloat(text) : Double.parseDouble(text));
  }

  /** Whether the whole value, or the error's whole message, matches. */
  boolean matches(String regex) {
    return !isNull() && text.matches("(?s)" + regex);
  }

  /** Numbers go by value, whatever their types; the rest by their text; any two errors agree. */
  boolean agreesWith(Value other) {
    if (isError() || other.isError()) {
      return isDataError() && other.isDataError();
    }
    if (isNumber() && other.isNumber()) {
      boolean signsDiffer = text.startsWith("-") != other.text.startsWith("-");
      return number().compareTo(other.number()) == 0
          && !(isFloat() && other.isFloat() && signsDiffer);
    }
    return Objects.equals(text, other.text);
  }

  @Override
  public String toString() {
    return isError() ? state + " " + text : isNull() ? "NULL" : "'" + text + "'";
  }
}

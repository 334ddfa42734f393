package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A mistake at a known place in the SQL text. The message ends with that place. */
public final class SqlError extends SluiceException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final int line;
  private final int column;

  public SqlError(ErrorCode code, String reason, int line, int column) {
    super(code, reason + " (line " + line + ", column " + column + ")");
    this.reason = reason;
    this.line = line;
    this.column = column;
  }

  public static SqlError at(SqlParserPos place, ErrorCode code, String reason) {
    return new SqlError(
        code, reason, Math.max(1, place.getLineNum()), Math.max(1, place.getColumnNum()));
  }

  public static SqlError at(SqlNode node, ErrorCode code, String reason) {
    return at(node.getParserPosition(), code, reason);
  }

  public static SqlError invalid(SqlNode node, String reason) {
    return at(node, ErrorCode.INVALID_QUERY, reason);
  }

  public static SqlError unsupported(String feature, SqlParserPos place) {
    return at(place, ErrorCode.UNSUPPORTED, "Not supported: " + feature);
  }

  /** The message without the place. */
  public String reason() {
    return reason;
  }

  /** Counted from 1. */
  public int line() {
    return line;
  }

  /** Counted from 1; a tab is one column. */
  public int column() {
    return column;
  }
}

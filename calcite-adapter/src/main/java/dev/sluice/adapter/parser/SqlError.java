package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;

/** A mistake at a known place in the SQL text. The message ends with that place. */
public final class SqlError extends SluiceException {
  private static final long serialVersionUID = 1;

  private final int line;
  private final int column;

  public SqlError(ErrorCode code, String cause, int line, int column) {
    super(code, cause + " (line " + line + ", column " + column + ")");
    this.line = line;
    this.column = column;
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

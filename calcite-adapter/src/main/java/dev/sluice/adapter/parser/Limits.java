package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.Locale;

/** How large a statement may be. Each limit is far above real use; see docs/limits.md. */
public final class Limits {
  /** Characters of SQL text. */
  public static final int MAX_LENGTH = 16 << 20;

  /** Levels of parentheses, operators, joins and sub-queries. */
  public static final int MAX_DEPTH = 1000;

  /** Columns of a query or a table. */
  public static final int MAX_COLUMNS = 10_000;

  /** Characters of a name. */
  public static final int MAX_NAME_LENGTH = 1024;

  /** Expressions and tables in a statement. */
  public static final int MAX_NODES = 5_000_000;

  private Limits() {}

  public static SluiceException exceeded(String what, int limit) {
    return new SluiceException(
        ErrorCode.LIMIT_EXCEEDED,
        String.format(Locale.ROOT, "The statement has more than %,d %s", limit, what));
  }

  public static SluiceException tooDeep() {
    return exceeded("levels of nesting", MAX_DEPTH);
  }
}

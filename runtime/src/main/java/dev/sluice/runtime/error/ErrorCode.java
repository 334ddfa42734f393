package dev.sluice.runtime.error;

/** Why a statement failed, with the SQLState that a JDBC client sees. */
public enum ErrorCode {
  SYNTAX("42601", Category.USER),
  UNKNOWN_TABLE("42P01", Category.USER),
  UNKNOWN_COLUMN("42703", Category.USER),
  UNKNOWN_FUNCTION("42883", Category.USER),
  ALREADY_EXISTS("42P07", Category.USER),
  INVALID_QUERY("42000", Category.USER),
  NOT_PERMITTED("42501", Category.USER),
  UNSUPPORTED("0A000", Category.USER),
  INVALID_SETTING("22023", Category.USER),
  INVALID_ARGUMENT("22023", Category.USER),
  INVALID_CAST("22018", Category.USER),
  OVERFLOW("22003", Category.USER),
  DIVISION_BY_ZERO("22012", Category.USER),
  CARDINALITY("21000", Category.USER),
  CONSTRAINT("23000", Category.USER),
  BAD_FILE("22P04", Category.USER),
  CANNOT_CONNECT("08001", Category.USER),
  NODE_LOST("08006", Category.RESOURCE),
  CANCELLED("57014", Category.USER),
  TIMEOUT("57014", Category.RESOURCE),
  LIMIT_EXCEEDED("54000", Category.RESOURCE),
  OUT_OF_MEMORY("53200", Category.RESOURCE),
  IO("58030", Category.RESOURCE),
  FILE_CHANGED("40001", Category.RESOURCE),
  INTERNAL("XX000", Category.INTERNAL);

  /** Who can put it right: the user, whoever sizes the machine, or Sluice's maintainers. */
  public enum Category {
    USER,
    RESOURCE,
    INTERNAL
  }

  private final String sqlState;
  private final Category category;

  ErrorCode(String sqlState, Category category) {
    this.sqlState = sqlState;
    this.category = category;
  }

  public String sqlState() {
    return sqlState;
  }

  public Category category() {
    return category;
  }
}

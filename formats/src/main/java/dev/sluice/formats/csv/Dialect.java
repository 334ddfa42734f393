package dev.sluice.formats.csv;

/**
 * How a file is cut into rows and fields.
 *
 * @param quote {@link CsvOptions#NONE} if fields are never quoted
 * @param escape what precedes a quote inside quotes; usually the quote itself
 * @param spaced whether a space follows each delimiter, and is not part of the field
 * @param quotesNulls whether every field is quoted, so that quotes do not tell text from NULL
 * @param comment what starts a line that is to be skipped, or {@link CsvOptions#NONE}
 */
record Dialect(
    int delimiter, int quote, int escape, boolean spaced, boolean quotesNulls, int comment) {
  /** Whether files with this delimiter are often written without quoting. */
  boolean isOftenUnquoted() {
    return delimiter == '\t' || delimiter == '|';
  }

  /** The delimiter as an option would state it. */
  String delimiterText() {
    return delimiter == '\t' ? "\\t" : Character.toString(delimiter);
  }
}

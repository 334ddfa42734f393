package dev.sluice.formats.csv;

/** A fault at a byte of the text. Its line is counted only if it comes to be reported. */
final class MalformedRow extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long offset;

  MalformedRow(long offset, String reason) {
    super(reason, null, false, false);
    this.offset = offset;
  }

  long offset() {
    return offset;
  }
}

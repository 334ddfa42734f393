package dev.sluice.runtime.vector;

/** Lists of row numbers. */
public final class Selection {
  private Selection() {}

  /** Lists all of the first {@code count} rows. */
  public static int[] all(int[] rows, int count) {
    for (int row = 0; row < count; row++) {
      rows[row] = row;
    }
    return rows;
  }
}

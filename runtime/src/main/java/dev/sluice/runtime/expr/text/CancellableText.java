package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;

/** A text that looks for a cancel as it is read, for library code that would never do so itself. */
public final class CancellableText implements CharSequence {
  /** So many simple steps take about a millisecond. */
  private static final long FEW_STEPS = 1 << 16;

  private final String text;
  private int reads;

  private CancellableText(String text) {
    this.text = text;
  }

  /** For code that does little with each character. */
  public static CharSequence of(String text) {
    return of(text, 1);
  }

  /** The String itself, which is quicker, if reading all of it takes no time. */
  static CharSequence of(String text, int stepsPerCharacter) {
    return (long) text.length() * stepsPerCharacter > FEW_STEPS ? new CancellableText(text) : text;
  }

  @Override
  public char charAt(int index) {
    if (++reads % 4 == 0) {
      CancelPoint.check();
    }
    return text.charAt(index);
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.substring(start, end);
  }

  @Override
  public String toString() {
    return text;
  }
}

package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.TextBuilder;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.function.IntUnaryOperator;

/** Makes new text from old. It is written in place, so a long result is within the memory limit. */
public final class TextEdits {
  private TextEdits() {}

  /** Of a text and a count. */
  public static long repeat(Vector[] in, int row, Heap heap) {
    int length = Text.length(in[0].get(row));
    long bytes = length * Math.max(0, Math.min(in[1].get(row), Integer.MAX_VALUE));
    return new TextBuilder(heap, bytes)
        .appendRepeated(Text.address(in[0].slot(row)), length, bytes)
        .build();
  }

  /** Of a text, a width and a filler. A text that is wider is cut. */
  public static long pad(Vector[] in, int row, boolean left, Heap heap) {
    long text = Text.address(in[0].slot(row));
    long width = Math.max(0, Math.min(in[1].get(row), Integer.MAX_VALUE));
    int kept = Utf8.skip(text, Text.length(in[0].get(row)), 0, width);
    long missing = width - Utf8.codePoints(text, kept);

    long filler = Text.address(in[2].slot(row));
    int period = Text.length(in[2].get(row));
    int letters = Utf8.codePoints(filler, period);
    long padding =
        letters == 0
            ? 0
            : missing / letters * period + Utf8.skip(filler, period, 0, missing % letters);

    TextBuilder result = new TextBuilder(heap, kept + padding);
    return left
        ? result.appendRepeated(filler, period, padding).append(text, kept).build()
        : result.append(text, kept).appendRepeated(filler, period, padding).build();
  }

  /** Of a text, what to look for, and what to put in its place. */
  public static long replace(Vector[] in, int row, Heap heap) {
    long text = Text.address(in[0].slot(row));
    int length = Text.length(in[0].get(row));
    Needle old = Needle.of(in[1], row);
    long count = old.count(text, length);
    if (count == 0) {
      return in[0].get(row);
    }
    long replacement = in[2].get(row);
    TextBuilder result =
        new TextBuilder(heap, length + count * (Text.length(replacement) - old.length()));
    int from = 0;
    for (int done = 0; done < count; done++) {
      CancelPoint.checkAt(done);
      int at = old.find(text, from, length);
      result.append(text + from, at - from).appendWord(replacement);
      from = at + old.length();
    }
    return result.append(text + from, length - from).build();
  }

  /** Of a text, what to put into it, a start and, unless it is that text's length, a count. */
  public static long overlay(Vector[] in, int row, Heap heap) {
    long start = in[2].get(row);
    if (start < 1) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "overlay counts from 1, not from " + start);
    }
    int inserted = Text.length(in[1].get(row));
    long count =
        in.length > 3 ? in[3].get(row) : Utf8.codePoints(Text.address(in[1].slot(row)), inserted);
    if (count > Long.MAX_VALUE - (start - 1)) {
      throw new SluiceException(ErrorCode.OVERFLOW, "overlay: a number is out of range");
    }
    long text = Text.address(in[0].slot(row));
    int length = Text.length(in[0].get(row));
    int before = Utf8.skip(text, length, 0, start - 1);
    int after = Utf8.skip(text, length, 0, start - 1 + count);
    return new TextBuilder(heap, (long) before + inserted + length - after)
        .append(text, before)
        .appendWord(in[1].get(row))
        .append(text + after, length - after)
        .build();
  }

  /** The arguments after the first that are not NULL, with the first between them. */
  public static Vector separated(Vector[] in, int rows, VectorBuffer out) {
    for (int row = 0; row < rows; row++) {
      if (in[0].isNull(row)) {
        out.setNull(row);
        continue;
      }
      long bytes = 0;
      for (Vector part : in) {
        bytes += Text.length(part.get(row));
      }
      TextBuilder result = new TextBuilder(out.heap(), Math.min(bytes, Heap.MAX_LENGTH));
      long separator = 0;
      for (int i = 1; i < in.length; i++) {
        if (!in[i].isNull(row)) {
          result.appendWord(separator).appendWord(in[i].get(row));
          separator = in[0].get(row);
        }
      }
      out.set(row, result.build());
    }
    return out.view();
  }

  public static long reverse(Vector[] in, int row, Heap heap) {
    long text = Text.address(in[0].slot(row));
    int end = Text.length(in[0].get(row));
    TextBuilder result = new TextBuilder(heap, end);
    for (int round = 0; end > 0; round++) {
      CancelPoint.checkAt(round);
      int start = Utf8.previous(text, end);
      result.append(text + start, end - start);
      end = start;
    }
    return result.build();
  }

  /** Puts the first letter of each word in upper case, and the others in lower. */
  public static long capitalize(Vector[] in, int row, Heap heap) {
    IntUnaryOperator mapping =
        new IntUnaryOperator() {
          private boolean inWord;

          @Override
          public int applyAsInt(int c) {
            int changed = inWord ? Character.toLowerCase(c) : Character.toUpperCase(c);
            inWord = Character.isLetterOrDigit(c);
            return changed;
          }
        };
    return Utf8.map(in[0].slot(row), mapping, heap);
  }

  /** Of a text, the code points to change, and what they become. One without a partner goes. */
  public static long translate(Vector[] in, int row, Heap heap) {
    long partners = Text.address(in[2].slot(row));
    int end = Text.length(in[2].get(row));
    IntUnaryOperator mapping =
        c -> {
          int index = TextKernels.indexOf(in[1], row, c);
          if (index < 0) {
            return c;
          }
          int at = Utf8.skip(partners, end, 0, index);
          return at == end ? -1 : Utf8.codePointAt(partners, at, end);
        };
    return Utf8.map(in[0].slot(row), mapping, heap);
  }
}

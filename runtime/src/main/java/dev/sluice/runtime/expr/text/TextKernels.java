package dev.sluice.runtime.expr.text;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Vector;

/** Measures, searches and cuts text, on its bytes. Places count code points, from 1. */
public final class TextKernels {
  private TextKernels() {}

  public static long length(Vector[] in, int row, Heap heap) {
    return Utf8.codePoints(Text.address(in[0].slot(row)), Text.length(in[0].get(row)));
  }

  /** Of a text, a start and a count. Places before the first count, but hold nothing. */
  public static long substring(Vector[] in, int row, Heap heap) {
    long start = in[1].get(row);
    long count = in[2].get(row);
    checkCount(count);
    return start >= 1
        ? cut(in[0], row, start - 1, count, heap)
        : cut(in[0], row, 0, Math.max(count + start, 0) - 1, heap);
  }

  public static void checkCount(long count) {
    if (count < 0) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "The length of a substring must not be negative: " + count);
    }
  }

  /** Of a text and a start. */
  public static long rest(Vector[] in, int row, Heap heap) {
    return cut(in[0], row, Math.max(in[1].get(row), 1) - 1, Long.MAX_VALUE, heap);
  }

  /** The first n code points or, if n is negative, all but the last. */
  public static long left(Vector[] in, int row, Heap heap) {
    long n = in[1].get(row);
    return cut(in[0], row, 0, n >= 0 ? n : length(in, row, heap) + n, heap);
  }

  /** The last n code points or, if n is negative, all but the first. */
  public static long right(Vector[] in, int row, Heap heap) {
    long n = Math.max(in[1].get(row), -Long.MAX_VALUE);
    return cut(in[0], row, n >= 0 ? length(in, row, heap) - n : -n, Long.MAX_VALUE, heap);
  }

  /** All the arguments, one after another. */
  public static long concat(Vector[] in, int row, Heap heap) {
    long total = 0;
    for (Vector part : in) {
      total += Text.length(part.get(row));
    }
    long to = heap.begin(total);
    for (Vector part : in) {
      int length = Text.length(part.get(row));
      Heap.copyPadded(Text.address(part.slot(row)), to, length);
      to += length;
    }
    return heap.commit((int) total);
  }

  /** Removes spaces from the start of a text, its end, or both. */
  public static long trimSpaces(Vector text, int row, boolean start, boolean end, Heap heap) {
    long address = Text.address(text.slot(row));
    int from = 0;
    int to = Text.length(text.get(row));
    while (start && from < to && Memory.getByte(address + from) == ' ') {
      CancelPoint.checkAt(from++);
    }
    while (end && from < to && Memory.getByte(address + to - 1) == ' ') {
      CancelPoint.checkAt(to--);
    }
    return part(text.get(row), address, from, to, heap);
  }

  /** Removes any of the code points of a second text from the start of a text, its end, or both. */
  public static long trim(Vector[] in, int row, boolean start, boolean end, Heap heap) {
    long address = Text.address(in[0].slot(row));
    int length = Text.length(in[0].get(row));
    int from = 0;
    int to = length;
    while (start && from < to && contains(in[1], row, Utf8.codePointAt(address, from, length))) {
      from = Utf8.next(address, from, length);
    }
    while (end
        && from < to
        && contains(in[1], row, Utf8.codePointAt(address, Utf8.previous(address, to), length))) {
      to = Utf8.previous(address, to);
    }
    return part(in[0].get(row), address, from, to, heap);
  }

  /** The first code point, or 0. */
  public static long firstCodePoint(Vector[] in, int row, Heap heap) {
    int length = Text.length(in[0].get(row));
    return length == 0 ? 0 : Utf8.codePointAt(Text.address(in[0].slot(row)), 0, length);
  }

  /** Of a text, a separator and the number of a part: from 1, or from -1 backwards. */
  public static long splitPart(Vector[] in, int row, Heap heap) {
    long index = in[2].get(row);
    checkPart(index);
    long address = Text.address(in[0].slot(row));
    int length = Text.length(in[0].get(row));
    Needle separator = Needle.of(in[1], row);
    long skipped = index > 0 ? index - 1 : separator.count(address, length) + 1 + index;
    int from = 0;
    for (int part = 0; part <= skipped; part++) {
      CancelPoint.checkAt(part);
      int end = separator.length() == 0 ? -1 : separator.find(address, from, length);
      if (part == skipped) {
        return part(in[0].get(row), address, from, end < 0 ? length : end, heap);
      } else if (end < 0) {
        break;
      }
      from = end + separator.length();
    }
    return 0;
  }

  public static void checkPart(long index) {
    if (index == 0) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "split_part counts from 1, or from -1 backwards");
    }
  }

  /** Of a text and a separator. */
  public static long splitCount(Vector[] in, int row, Heap heap) {
    if (in[1].get(row) == 0) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "Text cannot be split at an empty separator");
    }
    return 1L
        + Needle.of(in[1], row).count(Text.address(in[0].slot(row)), Text.length(in[0].get(row)));
  }

  /** Of a text and what to look for. */
  public static long position(Vector[] in, int row, Heap heap) {
    return position(in[0], row, Needle.of(in[1], row));
  }

  /** Where a needle first lies in a text, or 0. */
  public static long position(Vector text, int row, Needle needle) {
    long address = Text.address(text.slot(row));
    int offset = needle.find(address, 0, Text.length(text.get(row)));
    return offset < 0 ? 0 : Utf8.codePoints(address, offset) + 1;
  }

  /** How many code points of a text come before the first that is {@code c}, or -1. */
  static int indexOf(Vector text, int row, int c) {
    CancelPoint.check();
    long address = Text.address(text.slot(row));
    int length = Text.length(text.get(row));
    for (int at = 0, index = 0; at < length; at = Utf8.next(address, at, length), index++) {
      CancelPoint.checkAt(index);
      if (Utf8.codePointAt(address, at, length) == c) {
        return index;
      }
    }
    return -1;
  }

  private static boolean contains(Vector text, int row, int c) {
    return indexOf(text, row, c) >= 0;
  }

  private static long cut(Vector text, int row, long skipped, long count, Heap heap) {
    long address = Text.address(text.slot(row));
    int length = Text.length(text.get(row));
    int from = Utf8.skip(address, length, 0, skipped);
    int to = count >= length ? length : Utf8.skip(address, length, from, count);
    return part(text.get(row), address, from, to, heap);
  }

  private static long part(long word, long address, int from, int to, Heap heap) {
    if (from == to) {
      return 0;
    }
    return to - from == Text.length(word) ? word : heap.add(address + from, to - from);
  }
}

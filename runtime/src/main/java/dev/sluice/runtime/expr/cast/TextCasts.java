package dev.sluice.runtime.expr.cast;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.kernel.EachWord;
import dev.sluice.runtime.expr.kernel.RowKernel;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.TextBuilder;
import dev.sluice.runtime.vector.Type;
import java.util.HexFormat;

/** Casts to and from text. The commonest, and those of values that may be long, make no String. */
final class TextCasts {
  private static final int LONG_CHARACTERS = 20;

  private TextCasts() {}

  static EachWord.Body toText(Type from) {
    if (from.isInteger()) {
      return TextCasts::digits;
    }
    return from.kind() == Type.Kind.VARBINARY
        ? TextCasts::hex
        : (word, heap) -> heap.add(ValueText.of(from, word));
  }

  static EachWord.Body fromText(Type to) {
    return (word, heap) -> {
      CancelPoint.check();
      try (Reservation room = RowKernel.roomToBox(Text.length(word), heap)) {
        return TextParser.parse(Text.toString(word), to, heap);
      }
    };
  }

  private static long digits(long number, Heap heap) {
    int length = number < 0 ? 2 : 1;
    for (long rest = number / 10; rest != 0; rest /= 10) {
      length++;
    }
    long start = heap.begin(LONG_CHARACTERS);
    Memory.putByte(start, (byte) '-');
    long at = start + length;
    long rest = number;
    do {
      Memory.putByte(--at, (byte) ('0' + Math.abs(rest % 10)));
      rest /= 10;
    } while (rest != 0);
    return heap.commit(length);
  }

  private static long hex(long bytes, Heap heap) {
    int length = Text.length(bytes);
    TextBuilder text = new TextBuilder(heap, 2 + 2L * length).append("\\x");
    for (int i = 0; i < length; i++) {
      CancelPoint.checkAt(i);
      int b =
          Heap.isReference(bytes)
              ? Memory.getByte(Heap.address(bytes) + i)
              : (int) (bytes >>> (8 * i));
      text.appendCodePoint(HexFormat.of().toHighHexDigit(b))
          .appendCodePoint(HexFormat.of().toLowHexDigit(b));
    }
    return text.build();
  }
}

package dev.sluice.formats.decode;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Text;

/** From bytes to text: changes nothing, but refuses what is not UTF-8. */
public enum Utf8Check implements Conversion {
  INSTANCE;

  private static final long HIGH_BITS = 0x8080808080808080L;

  @Override
  public void apply(long words, int count, Heap heap) {
    for (int i = 0; i < count; i++) {
      long word = Memory.getWord(words, i);
      if (!isAscii(word) && !isValid(Text.address(words + 8L * i), Text.length(word))) {
        throw new MalformedException("its text is not valid UTF-8");
      }
    }
  }

  /** Relies on heap values being padded with zeros. */
  private static boolean isAscii(long word) {
    if (!Heap.isReference(word)) {
      return (word & HIGH_BITS) == 0;
    }
    long address = Heap.address(word);
    int length = Heap.length(word);
    long seen = 0;
    for (int i = 0; i < length; i += 8) {
      seen |= Memory.getLong(address + i);
    }
    return (seen & HIGH_BITS) == 0;
  }

  private static boolean isValid(long address, int length) {
    long end = address + length;
    for (long at = address; at < end; ) {
      int lead = Memory.getByte(at++) & 0xFF;
      if (lead < 0x80) {
        continue;
      }
      int more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
      if (lead < 0xC2 || lead > 0xF4 || more > end - at) {
        return false;
      }
      int codePoint = lead & (0x3F >> more);
      for (int i = 0; i < more; i++) {
        int next = Memory.getByte(at++);
        if ((next & 0xC0) != 0x80) {
          return false;
        }
        codePoint = codePoint << 6 | (next & 0x3F);
      }
      if (!isShortestScalar(codePoint, more)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isShortestScalar(int codePoint, int continuationBytes) {
    return switch (continuationBytes) {
      case 1 -> true;
      case 2 -> codePoint >= 0x800 && (codePoint < 0xD800 || codePoint > 0xDFFF);
      default -> codePoint >= 0x10000 && codePoint <= Character.MAX_CODE_POINT;
    };
  }
}

package dev.sluice.runtime.vector;

import dev.sluice.runtime.memory.Memory;
import java.nio.charset.StandardCharsets;

/**
 * Writes one text straight into a {@link Heap}, so that it counts against the memory limit while it
 * grows. Nothing else may be added to that heap until it is built.
 */
public final class TextBuilder {
  private final Heap heap;
  private long start;
  private long capacity;
  private int length;

  /** If the text has no more than the expected bytes, it never has to move. */
  public TextBuilder(Heap heap, long expectedBytes) {
    this.heap = heap;
    this.start = heap.begin(expectedBytes);
    this.capacity = expectedBytes;
  }

  public TextBuilder append(long address, int bytes) {
    Heap.copyPadded(address, advance(bytes), bytes);
    return this;
  }

  /** Appends the text that a word stands for. */
  public TextBuilder appendWord(long word) {
    if (Heap.isReference(word)) {
      return append(Heap.address(word), Heap.length(word));
    }
    Memory.putLong(advance(Text.length(word)), word);
    return this;
  }

  public TextBuilder append(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    Memory.copy(bytes, 0, advance(bytes.length), bytes.length);
    return this;
  }

  public TextBuilder appendCodePoint(int c) {
    if (c < 0x80) {
      Memory.putByte(advance(1), (byte) c);
      return this;
    }
    int bytes = c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
    long to = advance(bytes);
    Memory.putByte(to, (byte) (0xF00 >> bytes | c >> 6 * (bytes - 1)));
    for (int i = 1; i < bytes; i++) {
      Memory.putByte(to + i, (byte) (0x80 | (c >> 6 * (bytes - 1 - i) & 0x3F)));
    }
    return this;
  }

  /** Appends so many bytes of a text that is repeated without end, doubling what it has written. */
  public TextBuilder appendRepeated(long address, int period, long bytes) {
    long to = advance(bytes);
    int done = (int) Math.min(period, bytes);
    Heap.copyPadded(address, to, done);
    for (; done < bytes; done *= 2) {
      Heap.copyPadded(to, to + done, (int) Math.min(done, bytes - done));
    }
    return this;
  }

  /** The text's word. */
  public long build() {
    return heap.commit(length);
  }

  /** Makes the text longer, and returns where the new bytes go. */
  private long advance(long bytes) {
    if (length + bytes > capacity) {
      capacity = Math.max(length + bytes, Math.min(Heap.MAX_LENGTH, capacity + capacity / 2 + 16));
      start = heap.extend(length, capacity);
    }
    length += (int) bytes;
    return start + length - bytes;
  }
}

package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.FixedWidth;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes ranges of one Arrow array into words. */
final class ArrayDecoder implements AutoCloseable {
  private static final int VALIDITY = 0;
  private static final int VALUES = 1;
  private static final int DATA = 2;
  private static final int LONGEST_INLINE_VIEW = 12;

  private final Layout layout;
  private final StoredBatch.Array array;
  private final List<BufferWindow> buffers;

  ArrayDecoder(
      Layout layout, StoredBatch.Array array, @Nullable InputFile file, Reservation memory) {
    this.layout = layout;
    this.array = array;
    this.buffers = array.buffers().stream().map(b -> new BufferWindow(b, file, memory)).toList();
  }

  /** Decodes {@code count} values, starting at {@code from}, to row {@code at} of a column. */
  void decode(long from, int count, VectorBuffer out, int at) {
    require(from + count <= array.length(), "a column is shorter than its batch");
    long words = out.values() + 8L * at;
    boolean hasNulls = array.hasNulls() || layout.shape() == Layout.Shape.NOTHING;
    long nulls = hasNulls ? out.nulls() + at : 0;
    if (hasNulls) {
      flagNulls(from, count, words, nulls);
    }
    int width = layout.width();
    switch (layout.shape()) {
      case NOTHING -> {}
      case BITS -> bits(VALUES, from, count, words);
      case INTEGERS -> FixedWidth.integers(values(from, count), width, words, count);
      case FIXED_BYTES -> FixedWidth.bytes(values(from, count), width, words, count, out.heap());
      case OFFSETS -> offsets(from, count, words, out.heap());
      case VIEWS -> views(values(from, count), count, words, nulls, out.heap());
    }
    if (hasNulls) {
      clearNulls(words, nulls, count);
    }
    layout.decoding().conversion().apply(words, count, out.heap());
    if (hasNulls && out.type().isInterval()) {
      // An interval of no length need not have the word of a NULL.
      clearNulls(words, nulls, count);
    }
  }

  @Override
  public void close() {
    buffers.forEach(BufferWindow::close);
  }

  private long values(long from, long count) {
    return buffer(VALUES).read(from * layout.width(), count * layout.width());
  }

  private BufferWindow buffer(long index) {
    require(index < buffers.size(), "a buffer is missing");
    return buffers.get((int) index);
  }

  private void bits(int buffer, long from, int count, long words) {
    long firstBit = from & 7;
    long address = buffer(buffer).read(from >>> 3, (firstBit + count + 7) / 8);
    FixedWidth.bits(address, firstBit, 1, words, count);
  }

  /** Uses the words to unpack the bits in. */
  private void flagNulls(long from, int count, long words, long nulls) {
    if (layout.shape() == Layout.Shape.NOTHING) {
      FixedWidth.fill(words, count, 0);
    } else {
      bits(VALIDITY, from, count, words);
    }
    FixedWidth.flagNulls(words, nulls, count);
  }

  /** Arrow lets a NULL's place hold anything. */
  private static void clearNulls(long words, long nulls, int count) {
    for (int i = 0; i < count; i++) {
      Memory.putWord(words, i, Memory.getWord(words, i) & (Memory.getByte(nulls + i) - 1L));
    }
  }

  private void offsets(long from, int count, long words, Heap heap) {
    int width = layout.width();
    long offsets = values(from, count + 1L);
    long first = width == 4 ? Memory.getInt(offsets) : Memory.getLong(offsets);
    FixedWidth.integers(offsets + width, width, words, count);
    long bytes = Memory.getWord(words, count - 1) - first;
    Bytes data = new Bytes(bytes == 0 ? offsets : buffer(DATA).read(first, bytes), bytes);
    long start = first;
    for (int i = 0; i < count; i++) {
      long end = Memory.getWord(words, i);
      long address = data.take(end - start);
      Memory.putWord(words, i, heap.add(address, (int) Math.min(end - start, Integer.MAX_VALUE)));
      start = end;
    }
  }

  private void views(long views, int count, long words, long nulls, Heap heap) {
    for (int i = 0; i < count; i++) {
      if (nulls != 0 && Memory.getByte(nulls + i) != 0) {
        continue;
      }
      long view = views + 16L * i;
      int length = Memory.getInt(view);
      require(length >= 0, "a length is negative");
      long address = view + 4;
      if (length > LONGEST_INLINE_VIEW) {
        BufferWindow data = buffer(DATA + Integer.toUnsignedLong(Memory.getInt(view + 8)));
        address = data.readAnywhere(Memory.getInt(view + 12), length);
      }
      Memory.putWord(words, i, heap.add(address, length));
    }
  }
}

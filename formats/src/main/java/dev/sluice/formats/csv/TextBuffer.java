package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a file's text in native memory, which slides forward and grows for a long row. A
 * line feed and a quote lie just past its end, so a search for either needs no other check.
 */
final class TextBuffer implements AutoCloseable {
  private static final int READ_BYTES = 256 * 1024;

  /** How far past the last row's start to read at first, in the hope of having all of it. */
  private static final int OVERSHOOT = 4096;

  private static final int SENTINEL_BYTES = 2;

  private final CsvInput input;
  private final Reservation memory;
  private final long limit;
  private final byte quote;
  private final byte[] transfer;
  private final InputStream stream;
  private @Nullable Block block;
  private long start;
  private long end;
  private long startOffset;
  private boolean exhausted;

  /** A buffer for the rows that start from {@code offset} up to, but not at, {@code limit}. */
  TextBuffer(CsvInput input, long offset, long limit, int quote, Reservation memory) {
    this.input = input;
    this.memory = memory;
    this.limit = limit;
    this.quote = (byte) quote;
    this.startOffset = offset;
    this.transfer = new byte[(int) Math.min(READ_BYTES, OVERSHOOT + input.file().size())];
    try {
      this.stream = input.open(offset);
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  /** The address after the last byte. */
  long end() {
    return end;
  }

  /** Whether {@link #end} is the end of the text. */
  boolean isExhausted() {
    return exhausted;
  }

  long offsetOf(long address) {
    return startOffset + (address - start);
  }

  boolean isPastLimit(long address) {
    return offsetOf(address) >= limit || (exhausted && address >= end);
  }

  /** Drops what lies before an address, reads more, and returns the new address of that byte. */
  long refill(long keepFrom) {
    long kept = end - keepFrom;
    long toLimit = Math.max(0, Math.min(READ_BYTES, limit - offsetOf(end)));
    // Reading at least as much as is kept makes the repeated scans of a long row linear in all.
    long wanted = Math.max(kept, Math.min(transfer.length, toLimit + OVERSHOOT));
    startOffset = offsetOf(keepFrom);
    Block old = block;
    if (old == null || old.size() < kept + wanted + SENTINEL_BYTES) {
      block = memory.allocate(kept + wanted + OVERSHOOT);
    }
    start = Objects.requireNonNull(block).address();
    Memory.copy(keepFrom, start, kept);
    if (old != null && !old.equals(block)) {
      old.close();
    }
    end = start + kept;
    append(wanted);
    Memory.putByte(end, (byte) '\n');
    Memory.putByte(end + 1, quote);
    return start;
  }

  @Override
  public void close() {
    if (block != null) {
      block.close();
    }
    try {
      stream.close();
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  private void append(long bytes) {
    try {
      for (long left = bytes; left > 0 && !exhausted; ) {
        int asked = (int) Math.min(left, transfer.length);
        int count = stream.readNBytes(transfer, 0, asked);
        Memory.copy(transfer, 0, end, count);
        end += count;
        left -= count;
        exhausted = count < asked;
      }
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }
}

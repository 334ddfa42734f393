package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.Codec;
import dev.sluice.formats.decode.Scratch;
import dev.sluice.formats.decode.ScratchMemory;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Brings parts of one Arrow buffer into our own memory, where kernels can read them. */
final class BufferWindow implements AutoCloseable {
  private static final int PIECE = 256 * 1024;
  private static final long NOT_COMPRESSED = -1;

  private final StoredBatch.Buffer buffer;
  private final @Nullable InputFile file;
  private final ScratchMemory room;
  private @Nullable Bytes whole;

  BufferWindow(StoredBatch.Buffer buffer, @Nullable InputFile file, Reservation memory) {
    this.buffer = buffer;
    this.file = file;
    this.room = new ScratchMemory(memory);
  }

  /** The address of some bytes, valid until the next call. */
  long read(long offset, long length) {
    boolean compressed =
        buffer instanceof StoredBatch.InFile stored && stored.codec() != Codec.NONE;
    return compressed ? readAnywhere(offset, length) : copy(offset, length);
  }

  /** The same for many small reads in any order: the first loads the whole buffer. */
  long readAnywhere(long offset, long length) {
    if (whole == null) {
      whole =
          buffer instanceof StoredBatch.InFile stored && stored.codec() != Codec.NONE
              ? expand(stored)
              : new Bytes(copy(0, size()), size());
    }
    return whole.peek(offset, length);
  }

  @Override
  public void close() {
    room.close();
  }

  private long size() {
    return buffer instanceof StoredBatch.InMemory held
        ? held.bytes().capacity()
        : ((StoredBatch.InFile) buffer).length();
  }

  private long copy(long offset, long length) {
    require(offset >= 0 && length >= 0 && length <= size() - offset, "a buffer is too short");
    long address = room.reserve(length);
    for (long done = 0; done < length; done += PIECE) {
      int count = (int) Math.min(PIECE, length - done);
      Memory.copy(fetch(offset + done, count), 0, address + done, count);
    }
    return address;
  }

  private byte[] fetch(long offset, int count) {
    byte[] bytes = Scratch.STORED.get(count);
    if (buffer instanceof StoredBatch.InMemory held) {
      require(held.bytes().refCnt() > 0, "its vectors have been closed or refilled");
      held.bytes().getBytes(offset, bytes, 0, count);
    } else {
      long position = ((StoredBatch.InFile) buffer).position() + offset;
      Objects.requireNonNull(file).read(position, bytes, 0, count);
    }
    return bytes;
  }

  private Bytes expand(StoredBatch.InFile stored) {
    long length = stored.length() - 8;
    require(length >= 0, "a compressed buffer is too short");
    long size = ByteBuffer.wrap(fetch(0, 8)).order(ByteOrder.LITTLE_ENDIAN).getLong();
    if (size == NOT_COMPRESSED) {
      return new Bytes(copy(8, length), length);
    }
    require((size | length) >>> 31 == 0, "a compressed buffer is over 2 GB");
    byte[] bytes = stored.codec().expand(fetch(8, (int) length), (int) length, (int) size);
    return room.load(bytes, 0, (int) size);
  }
}

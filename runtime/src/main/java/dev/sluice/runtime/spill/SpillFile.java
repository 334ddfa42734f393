package dev.sluice.runtime.spill;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A temporary file of batches. Any number of threads may write and read it at once.
 *
 * <p>A page holds, for each column in turn, its words, its NULL flags if it has any, and the heap
 * entries of its references in row order.
 */
public final class SpillFile implements AutoCloseable {
  /** Where a batch was written. {@code bytes} is also the memory that reading it takes. */
  public record Page(long offset, long bytes, int rows, Layout layout) {}

  /** A page's columns. Pages share these, since what they keep on the Java heap adds up. */
  public record Layout(List<Type> types, BitSet nullable) {}

  /** A page in memory. */
  public record Loaded(Batch batch, Block block) implements AutoCloseable {
    @Override
    public void close() {
      block.close();
    }
  }

  private static final int TRANSFER_BYTES = 64 * 1024;

  /** A new one for each page would be garbage enough to make the JVM enlarge its heap. */
  private static final ThreadLocal<ByteBuffer> TRANSFER =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(TRANSFER_BYTES));

  private final Disk.File file;
  private final Path directory;
  private final AtomicLong size = new AtomicLong();
  private final Map<Layout, Layout> layouts = new ConcurrentHashMap<>();

  SpillFile(Disk.File file, Path directory) {
    this.file = file;
    this.directory = directory;
  }

  /** Appends a batch of any size. */
  public Page write(Batch batch) {
    int rows = batch.rows();
    BitSet nullable = new BitSet();
    long bytes = 0;
    for (int c = 0; c < batch.width(); c++) {
      Vector column = batch.column(c);
      nullable.set(c, column.mayHaveNulls());
      bytes += (column.mayHaveNulls() ? 9L : 8L) * rows + column.heapBytes(rows);
    }
    Layout layout = layouts.computeIfAbsent(new Layout(batch.types(), nullable), first -> first);
    Page page = new Page(size.getAndAdd(bytes), bytes, rows, layout);
    try {
      Output output = new Output(page);
      for (int c = 0; c < batch.width(); c++) {
        output.column(batch.column(c), rows);
      }
      output.flush();
    } catch (IOException e) {
      throw failure("write", directory, e);
    }
    return page;
  }

  /** Reads a page back. The caller closes it, or leaves that to the reservation. */
  public Loaded read(Page page, Reservation memory) {
    Block block = memory.allocate(page.bytes());
    ByteBuffer buffer = transferBuffer();
    try {
      for (long done = 0; done < page.bytes(); done += buffer.position()) {
        CancelPoint.check();
        buffer.clear().limit((int) Math.min(buffer.capacity(), page.bytes() - done));
        if (file.read(buffer, page.offset() + done) < 0) {
          throw new IOException("it ends too early");
        }
        Memory.copy(buffer.array(), 0, block.address() + done, buffer.position());
      }
    } catch (IOException e) {
      throw failure("read", directory, e);
    }
    return new Loaded(relink(page, block.address()), block);
  }

  /** How many bytes have been written. */
  public long size() {
    return size.get();
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure("close", directory, e);
    }
  }

  static SluiceException failure(String action, Path directory, IOException cause) {
    String message = "Cannot %s a temporary file in tempDirectory %s: %s";
    return new SluiceException(ErrorCode.IO, message.formatted(action, directory, cause), cause);
  }

  private static ByteBuffer transferBuffer() {
    return TRANSFER.get().clear();
  }

  /** Finds the columns of a page that was read to {@code start}, and mends their references. */
  private static Batch relink(Page page, long start) {
    Vector[] columns = new Vector[page.layout().types().size()];
    long at = start;
    for (int c = 0; c < columns.length; c++) {
      Type type = page.layout().types().get(c);
      long values = at;
      long nulls = page.layout().nullable().get(c) ? values + 8L * page.rows() : 0;
      at += (nulls == 0 ? 8L : 9L) * page.rows();
      for (int row = 0; type.usesHeap() && row < page.rows(); row++) {
        if (Heap.isReference(Memory.getWord(values, row))) {
          long reference = Heap.referenceTo(at);
          Memory.putWord(values, row, reference);
          at += Heap.entryBytes(reference);
        }
      }
      columns[c] = new Vector(type, values, nulls);
    }
    return new Batch(page.rows(), columns);
  }

  /** Gathers the pieces of a page into large writes. */
  private final class Output {
    private final ByteBuffer buffer;
    private long position;

    Output(Page page) {
      buffer = transferBuffer();
      position = page.offset();
    }

    void column(Vector column, int rows) throws IOException {
      put(column.values(), 8L * rows);
      if (column.mayHaveNulls()) {
        put(column.nulls(), rows);
      }
      for (int row = 0; column.type().usesHeap() && row < rows; row++) {
        long word = column.get(row);
        if (Heap.isReference(word)) {
          put(Heap.entry(word), Heap.entryBytes(word));
        }
      }
    }

    void flush() throws IOException {
      CancelPoint.check();
      buffer.flip();
      while (buffer.hasRemaining()) {
        position += file.write(buffer, position);
      }
      buffer.clear();
    }

    private void put(long address, long bytes) throws IOException {
      for (long done = 0; done < bytes; ) {
        if (!buffer.hasRemaining()) {
          flush();
        }
        int count = (int) Math.min(buffer.remaining(), bytes - done);
        Memory.copy(address + done, buffer.array(), buffer.position(), count);
        buffer.position(buffer.position() + count);
        done += count;
      }
    }
  }
}

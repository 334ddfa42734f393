package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.Codec;
import dev.sluice.formats.decode.Scratch;
import dev.sluice.formats.decode.ScratchMemory;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;

/** Brings the pages of a chunk into native memory, one at a time, decompressed. */
final class PageReader implements AutoCloseable {
  /** A page, valid until the next one is read. */
  record Page(PageHeader header, Bytes body) {}

  private static final int READ_AHEAD = 4096;

  private final InputFile file;
  private final Codec codec;
  private final ScratchMemory body;
  private long position;

  PageReader(InputFile file, Chunk chunk, Reservation memory) {
    this.file = file;
    this.codec = chunk.codec();
    this.position = chunk.start();
    this.body = new ScratchMemory(memory);
  }

  Page next() {
    PageHeader header = readHeader();
    int length = header.compressed_page_size;
    file.checkRange(position, length);
    byte[] stored = Scratch.STORED.get(length);
    file.read(position, stored, 0, length);
    position += length;
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored, 0, length);
      require((int) checksum.getValue() == header.crc, "a page fails its checksum");
    }
    int size = header.uncompressed_page_size;
    return new Page(
        header,
        header.isSetData_page_header_v2()
            ? expandValues(header.data_page_header_v2, stored, length, size)
            : body.load(codec.expand(stored, length, size), 0, size));
  }

  @Override
  public void close() {
    body.close();
  }

  private PageHeader readHeader() {
    HeaderStream in = new HeaderStream(file.stream(position));
    PageHeader header = Thrift.read(new PageHeader(), in, file.size() - position, "a page header");
    position += in.consumed;
    return header;
  }

  /** In a version 2 page the levels come first, and are never compressed. */
  private Bytes expandValues(DataPageHeaderV2 header, byte[] stored, int length, int size) {
    if (!header.is_compressed || codec == Codec.NONE) {
      return body.load(stored, 0, length);
    }
    long levelBytes =
        (long) header.repetition_levels_byte_length + header.definition_levels_byte_length;
    require(levelBytes >= 0 && levelBytes <= Math.min(length, size), "a page header is damaged");
    int levels = (int) levelBytes;
    byte[] head = Arrays.copyOf(stored, levels);
    System.arraycopy(stored, levels, stored, 0, length - levels);
    byte[] values = codec.expand(stored, length - levels, size - levels);
    long address = body.reserve(size);
    Memory.copy(head, 0, address, levels);
    Memory.copy(values, 0, address + levels, size - levels);
    return new Bytes(address, size);
  }

  /** Counts what Thrift reads, which is the only way to learn a header's length. */
  private static final class HeaderStream extends BufferedInputStream {
    private long consumed;

    HeaderStream(InputStream in) {
      super(in, READ_AHEAD);
    }

    @Override
    public synchronized int read(byte[] to, int offset, int length) throws IOException {
      int count = super.read(to, offset, length);
      consumed += Math.max(0, count);
      return count;
    }
  }
}

package dev.sluice.formats.parquet;

import dev.sluice.formats.encode.ByteSink;
import dev.sluice.formats.encode.Compression;
import dev.sluice.formats.encode.CountingStream;
import dev.sluice.runtime.vector.Text;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Writes one column of one row group: a dictionary if that pays, then version 1 data pages. */
final class ChunkWriter {
  private static final int PAGE_ROWS = 32 * 1024;
  private static final int PAGE_BYTES = 1 << 20;
  private static final int LONGEST_BOUND = 256;

  private final CountingStream out;
  private final Compression compression;
  private final StoredType stored;
  private final Vector column;
  private final int rows;

  /** The values that are not NULL. */
  private final long[] words;

  private final @Nullable ChunkDictionary dictionary;
  private final ByteSink page = new ByteSink();
  private long bytesSaved;

  ChunkWriter(
      CountingStream out, Compression compression, StoredType stored, Vector column, int rows) {
    this.out = out;
    this.compression = compression;
    this.stored = stored;
    this.column = column;
    this.rows = rows;
    this.words = present(column, rows);
    this.dictionary = isBoolean() ? null : ChunkDictionary.of(stored.type(), words);
  }

  ColumnMetaData write() throws IOException {
    long start = out.position();
    ColumnMetaData chunk = new ColumnMetaData();
    chunk.setEncodings(new ArrayList<>(List.of(Encoding.RLE, Encoding.PLAIN)));
    if (dictionary != null) {
      writeDictionary(dictionary.entries());
      chunk.setDictionary_page_offset(start).addToEncodings(Encoding.RLE_DICTIONARY);
    }
    chunk.setData_page_offset(out.position());
    writeDataPages();
    return chunk
        .setType(stored.element().type)
        .setPath_in_schema(List.of(stored.element().name))
        .setCodec(codec())
        .setNum_values(rows)
        .setTotal_compressed_size(out.position() - start)
        .setTotal_uncompressed_size(out.position() - start + bytesSaved)
        .setStatistics(statistics());
  }

  private static long[] present(Vector column, int rows) {
    long[] words = new long[rows];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      words[count] = column.get(row);
      count += column.isNull(row) ? 0 : 1;
    }
    return count == rows ? words : Arrays.copyOf(words, count);
  }

  private boolean isBoolean() {
    return stored.type().equals(Type.BOOLEAN);
  }

  private void writeDictionary(long[] entries) throws IOException {
    for (long entry : entries) {
      stored.put(page, entry);
    }
    writePage(
        new PageHeader()
            .setType(PageType.DICTIONARY_PAGE)
            .setDictionary_page_header(new DictionaryPageHeader(entries.length, Encoding.PLAIN)));
  }

  private void writeDataPages() throws IOException {
    boolean plainText = dictionary == null && stored.type().isText();
    for (int row = 0, value = 0; row < rows; ) {
      int firstRow = row;
      int firstValue = value;
      for (long bytes = 0; row < rows && row - firstRow < PAGE_ROWS && bytes < PAGE_BYTES; row++) {
        bytes += plainText ? Text.length(column.get(row)) : 0;
        value += column.isNull(row) ? 0 : 1;
      }
      putLevels(firstRow, row - firstRow);
      putValues(firstValue, value - firstValue);
      Encoding encoding = dictionary == null ? Encoding.PLAIN : Encoding.RLE_DICTIONARY;
      DataPageHeader data =
          new DataPageHeader(row - firstRow, encoding, Encoding.RLE, Encoding.RLE);
      writePage(new PageHeader().setType(PageType.DATA_PAGE).setData_page_header(data));
    }
  }

  private void putLevels(int from, int count) {
    ByteSink levels = new ByteSink();
    HybridEncoder.encode(levels, count, 1, i -> column.isNull(from + i) ? 0 : 1);
    page.put(levels.size(), 4);
    page.put(levels.array(), 0, levels.size());
  }

  private void putValues(int from, int count) {
    if (dictionary != null) {
      int[] indexes = dictionary.indexes();
      page.put(dictionary.bitWidth(), 1);
      HybridEncoder.encode(page, count, dictionary.bitWidth(), i -> indexes[from + i]);
    } else if (isBoolean()) {
      page.putBits(count, 1, i -> (int) words[from + i]);
    } else {
      for (int i = from; i < from + count; i++) {
        stored.put(page, words[i]);
      }
    }
  }

  private void writePage(PageHeader header) throws IOException {
    byte[] compressed = compression.compress(page);
    CRC32 checksum = new CRC32();
    checksum.update(compressed);
    header
        .setUncompressed_page_size(page.size())
        .setCompressed_page_size(compressed.length)
        .setCrc((int) checksum.getValue());
    Util.writePageHeader(header, out);
    out.write(compressed);
    bytesSaved += page.size() - compressed.length;
    page.clear();
  }

  /** No bounds for floats, whose NaN readers treat differently. */
  private Statistics statistics() {
    Statistics statistics = new Statistics().setNull_count(rows - words.length);
    Type type = stored.type();

    if (words.length == 0 || type.isFloating() || isBoolean()) {
      return statistics;
    }
    long min = words[0];
    long max = min;
    for (long word : dictionary == null ? words : dictionary.entries()) {
      min = Words.compare(type, word, min) < 0 ? word : min;
      max = Words.compare(type, word, max) > 0 ? word : max;
    }
    boolean tooLong = type.isText() && Text.length(min) + Text.length(max) > 2 * LONGEST_BOUND;
    return tooLong ? statistics : statistics.setMin_value(bound(min)).setMax_value(bound(max));
  }

  private byte[] bound(long word) {
    if (stored.type().isText()) {
      return Text.toBytes(word);
    }
    ByteSink bytes = new ByteSink();
    stored.put(bytes, word);
    return Arrays.copyOf(bytes.array(), bytes.size());
  }

  private CompressionCodec codec() {
    return switch (compression) {
      case NONE -> CompressionCodec.UNCOMPRESSED;
      case SNAPPY -> CompressionCodec.SNAPPY;
      case GZIP -> CompressionCodec.GZIP;
      case ZSTD -> CompressionCodec.ZSTD;
    };
  }
}

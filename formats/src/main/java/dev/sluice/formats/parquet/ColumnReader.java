package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Bytes;
import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.Dictionaries;
import dev.sluice.formats.decode.FixedWidth;
import dev.sluice.formats.decode.IntegerConversion;
import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one chunk into vectors. A page stores only the values that are not NULL, so they are
 * decoded next to each other and then spread out, from the back:
 *
 * <pre>
 * levels  1 0 1 1 0
 * decoded 7 8 9 . .
 * spread  7 0 8 9 0
 * </pre>
 */
final class ColumnReader implements AutoCloseable {
  private final Reservation memory;
  private final ParquetColumn column;
  private final Conversion conversion;
  private final PageReader pages;
  private final VectorBuffer out;
  private @Nullable VectorBuffer dictionary;

  // The current page.
  private int rowsLeft;
  private @Nullable HybridDecoder levels;
  private ValueDecoder values = (words, count, heap) -> {};

  ColumnReader(InputFile file, Chunk chunk, int batchRows, Reservation memory) {
    this.memory = memory;
    this.column = chunk.column();
    this.conversion = chunk.conversion();
    this.pages = new PageReader(file, chunk, memory);
    this.out = new VectorBuffer(memory, column.decoding().type(), batchRows);
  }

  String name() {
    return column.name();
  }

  /** The next rows, valid until the next call. */
  Vector read(int rows) {
    out.reset();
    for (int row = 0; row < rows; ) {
      while (rowsLeft == 0) {
        start(pages.next());
      }
      int count = Math.min(rows - row, rowsLeft);
      readFromPage(row, count);
      rowsLeft -= count;
      row += count;
    }
    return out.view();
  }

  @Override
  public void close() {
    pages.close();
    out.close();
    if (dictionary != null) {
      dictionary.close();
    }
  }

  private void readFromPage(int row, int count) {
    long words = out.values() + 8L * row;
    if (levels == null || levels.skipRunOf(1, count)) {
      values.read(words, count, out.heap());
      return;
    }
    long nulls = out.nulls() + row;
    levels.read(words, count);
    int present = FixedWidth.flagNulls(words, nulls, count);
    if (present > 0) {
      values.read(words, present, out.heap());
    }
    spread(words, nulls, count, present);
  }

  private static void spread(long words, long nulls, int count, int present) {
    int from = present;
    for (int to = count - 1; to >= from; to--) {
      int isNull = Memory.getByte(nulls + to);
      from -= isNull ^ 1;
      Memory.putWord(words, to, Memory.getWord(words, from) & (isNull - 1L));
    }
  }

  private void start(PageReader.Page page) {
    PageHeader header = page.header();
    Bytes body = page.body();
    if (header.isSetDictionary_page_header()) {
      readDictionary(header.dictionary_page_header.num_values, body);
    } else if (header.isSetData_page_header_v2()) {
      DataPageHeaderV2 data = header.data_page_header_v2;
      body.take(data.repetition_levels_byte_length);
      Bytes levelBytes = body.split(data.definition_levels_byte_length);
      levels = column.isOptional() ? new HybridDecoder(levelBytes, 1) : null;
      startValues(data.encoding, data.num_values, body);
    } else if (header.isSetData_page_header()) {
      DataPageHeader data = header.data_page_header;
      levels = column.isOptional() ? levels(data, body) : null;
      startValues(data.encoding, data.num_values, body);
    } else {
      require(header.isSetIndex_page_header(), "a page is of no known kind");
    }
  }

  private static HybridDecoder levels(DataPageHeader header, Bytes body) {
    return header.definition_level_encoding == Encoding.BIT_PACKED
        ? HybridDecoder.ofBitsHighestFirst(body.split((header.num_values + 7L) / 8))
        : new HybridDecoder(body.split(body.readInt()), 1);
  }

  private void startValues(Encoding encoding, int rows, Bytes body) {
    require(rows >= 0, "a row count is negative");
    rowsLeft = rows;
    if (body.remaining() == 0) {
      values = (words, count, heap) -> require(false, "a page has no values");
    } else if (encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY) {
      values = lookUp(new HybridDecoder(body, body.readByte()));
    } else {
      values = converted(ValueDecoders.of(encoding, column.element(), body));
    }
  }

  private ValueDecoder converted(ValueDecoder stored) {
    return (words, count, heap) -> {
      stored.read(words, count, heap);
      conversion.apply(words, count, heap);
    };
  }

  /** Its texts enter a heap once, here; the rows only refer to them. */
  private void readDictionary(int size, Bytes body) {
    require(dictionary == null, "it has two dictionaries");
    require(size >= 0 && size <= body.remaining() + 1, "a dictionary's size is impossible");
    dictionary = new VectorBuffer(memory, out.type(), size);
    ValueDecoder entries = ValueDecoders.of(Encoding.PLAIN, column.element(), body);
    entries.read(dictionary.values(), size, dictionary.heap());
    // Not held to the chunk's range: a writer may list values that no row has.
    column.decoding().conversion().apply(dictionary.values(), size, dictionary.heap());
  }

  private ValueDecoder lookUp(HybridDecoder indexes) {
    if (dictionary == null) {
      throw new MalformedException("its dictionary is missing");
    }
    long entries = dictionary.values();
    int size = dictionary.capacity();
    Conversion check =
        conversion instanceof IntegerConversion integers ? integers.checkOnly() : Conversion.NONE;
    return (words, count, heap) -> {
      indexes.read(words, count);
      Dictionaries.lookUp(words, count, entries, size);
      check.apply(words, count, heap);
    };
  }
}

package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Dictionaries;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one column from one record batch after another, and keeps its dictionary decoded. */
final class ArrowColumnReader implements AutoCloseable {
  private static final int DICTIONARY_STEP = 4096;

  private final ArrowColumn column;
  private final @Nullable InputFile file;
  private final Reservation memory;
  private final VectorBuffer out;
  private @Nullable ArrayDecoder array;
  private List<StoredBatch.Array> dictionarySource = List.of();
  private @Nullable VectorBuffer dictionary;

  ArrowColumnReader(
      ArrowColumn column, int batchRows, @Nullable InputFile file, Reservation memory) {
    this.column = column;
    this.file = file;
    this.memory = memory;
    this.out = new VectorBuffer(memory, column.values().decoding().type(), batchRows);
  }

  /** Moves on to the column's array in another record batch. */
  void start(StoredBatch.Array stored, List<StoredBatch.Array> entries) {
    if (array != null) {
      array.close();
    }
    Layout indexes = column.indexes();
    array = new ArrayDecoder(indexes == null ? column.values() : indexes, stored, file, memory);
    if (indexes != null && (dictionary == null || !entries.equals(dictionarySource))) {
      readDictionary(entries);
    }
  }

  Vector read(long from, int rows) {
    out.reset();
    Objects.requireNonNull(array).decode(from, rows, out, 0);
    if (dictionary != null) {
      lookUp(dictionary.view(), dictionary.capacity(), rows);
    }
    return out.view();
  }

  @Override
  public void close() {
    out.close();
    if (array != null) {
      array.close();
    }
    if (dictionary != null) {
      dictionary.close();
    }
  }

  private void lookUp(Vector entries, int size, int rows) {
    Vector indexes = out.view();
    if (!indexes.mayHaveNulls() && !entries.mayHaveNulls()) {
      Dictionaries.lookUp(out.values(), rows, entries.values(), size);
      return;
    }
    for (int row = 0; row < rows; row++) {
      if (!indexes.isNull(row)) {
        long index = indexes.get(row);
        Dictionaries.lookUp(indexes.slot(row), 1, entries.values(), size);
        if (entries.isNull((int) index)) {
          out.setNull(row);
        }
      }
    }
  }

  private void readDictionary(List<StoredBatch.Array> parts) {
    if (dictionary != null) {
      dictionary.close();
    }
    long size = 0;
    for (StoredBatch.Array part : parts) {
      requirePresent(part);
      size += part.length();
    }
    require(size <= Integer.MAX_VALUE, "a dictionary is too large");
    dictionary = new VectorBuffer(memory, out.type(), (int) size);
    dictionarySource = parts;
    int at = 0;
    for (StoredBatch.Array part : parts) {
      try (ArrayDecoder decoder = new ArrayDecoder(column.values(), part, file, memory)) {
        for (long from = 0; from < part.length(); from += DICTIONARY_STEP) {
          int count = (int) Math.min(DICTIONARY_STEP, part.length() - from);
          decoder.decode(from, count, dictionary, at);
          at += count;
        }
      }
    }
  }

  /** Decodes the last entry, so that a false length fails before it decides an allocation. */
  private void requirePresent(StoredBatch.Array part) {
    if (part.length() > DICTIONARY_STEP) {
      require(column.values().width() > 0, "a dictionary's size is impossible");
      try (ArrayDecoder decoder = new ArrayDecoder(column.values(), part, file, memory)) {
        decoder.decode(part.length() - 1, 1, out, 0);
      }
    }
  }
}

package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Heap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stored rows of a build, in chunks, as the workers collect them. */
final class BuildRows {
  private static final int CHUNK_ROWS = 2048;

  /** What a row will cost in the index and while it is built, at worst. */
  private static final int INDEX_BYTES = 48;

  /** One worker's share. Its heap outlives the chunks: the finished table refers to it. */
  private final class Share {
    final Heap heap = new Heap(memory);
    final List<BatchBuffer> keyed = new ArrayList<>();
    final List<BatchBuffer> keyless = new ArrayList<>();
    final KeyBounds[] bounds = newBounds();
    int[] selected = new int[0];
  }

  private final JoinLayout layout;
  private final Reservation memory;
  private final int chunkRows;
  private final @Nullable Share[] shares;
  private final AtomicLong rows = new AtomicLong();

  BuildRows(JoinLayout layout, OperatorContext context, Reservation memory) {
    this.layout = layout;
    this.memory = memory;
    this.shares = new Share[context.workers()];
    long affordable = memory.queryShare() / 4096 / context.workers();
    this.chunkRows = (int) Math.max(16, Math.min(CHUNK_ROWS, affordable));
  }

  /** The memory that a table of so many rows takes, over and above the rows as collected. */
  static long tableBytes(JoinLayout layout, long rows) {
    return rows * (9L * layout.stored.length + (layout.keyCount() > 0 ? INDEX_BYTES : 1));
  }

  /** Copies in stored rows. Called by the worker that it names. */
  void add(int worker, Batch stored) {
    Share share = shares[worker];
    if (share == null) {
      share = new Share();
      shares[worker] = share;
    }
    rows.addAndGet(stored.rows());
    for (int k = 0; k < layout.keyCount(); k++) {
      if (stored.column(k).mayHaveNulls() && !layout.nullsMatch(k)) {
        addSomeWithNullKeys(share, stored);
        return;
      }
    }
    addKeyed(share, stored);
  }

  /** How many rows were added. */
  long rows() {
    return rows.get();
  }

  int chunkRows() {
    return chunkRows;
  }

  /** The chunks whose rows can match. Called once all rows are in, as are the methods below. */
  List<BatchBuffer> keyed() {
    return shares().flatMap(share -> share.keyed.stream()).toList();
  }

  /** The chunks whose rows have a NULL key, if the join keeps such rows. */
  List<BatchBuffer> keyless() {
    return shares().flatMap(share -> share.keyless.stream()).toList();
  }

  KeyBounds[] bounds() {
    KeyBounds[] all = newBounds();
    shares().forEach(share -> Arrays.setAll(all, k -> merged(all[k], share.bounds[k])));
    return all;
  }

  private static KeyBounds merged(KeyBounds into, KeyBounds other) {
    into.merge(other);
    return into;
  }

  private Stream<Share> shares() {
    return Arrays.stream(shares).filter(Objects::nonNull);
  }

  private KeyBounds[] newBounds() {
    KeyBounds[] bounds = new KeyBounds[layout.keyCount()];
    Arrays.setAll(bounds, k -> new KeyBounds());
    return bounds;
  }

  private void addKeyed(Share share, Batch stored) {
    for (int k = 0; k < layout.keyCount(); k++) {
      share.bounds[k].add(stored.column(k), stored.rows());
    }
    append(share.keyed, stored, share.heap);
  }

  private void addSomeWithNullKeys(Share share, Batch stored) {
    if (share.selected.length < stored.rows()) {
      share.selected = new int[stored.rows()];
    }
    try (BatchBuffer some = new BatchBuffer(memory, layout.storedTypes, stored.rows())) {
      addKeyed(share, some.gather(stored, share.selected, select(stored, false, share.selected)));
      if (layout.keepsUnmatchedBuild()) {
        Batch keyless = some.gather(stored, share.selected, select(stored, true, share.selected));
        append(share.keyless, keyless, share.heap);
      }
    }
  }

  private int select(Batch stored, boolean withNullKey, int[] selected) {
    Arrays.fill(selected, 0, stored.rows(), 0);
    for (int k = 0; k < layout.keyCount(); k++) {
      long nulls = layout.nullsMatch(k) ? 0 : stored.column(k).nulls();
      for (int row = 0; nulls != 0 && row < stored.rows(); row++) {
        selected[row] |= Memory.getByte(nulls + row);
      }
    }
    int count = 0;
    for (int row = 0; row < stored.rows(); row++) {
      int wanted = selected[row] ^ (withNullKey ? 0 : 1);
      selected[count] = row;
      count += wanted;
    }
    return count;
  }

  private void append(List<BatchBuffer> chunks, Batch stored, Heap heap) {
    for (int done = 0; done < stored.rows(); ) {
      if (chunks.isEmpty() || chunks.get(chunks.size() - 1).room() == 0) {
        chunks.add(new BatchBuffer(memory, layout.storedTypes, chunkRows));
      }
      BatchBuffer chunk = chunks.get(chunks.size() - 1);
      int count = Math.min(chunk.room(), stored.rows() - done);
      for (int c = 0; c < stored.width(); c++) {
        chunk.column(c).copyWords(stored.column(c).skip(done), count, chunk.rows());
        chunk.column(c).adopt(chunk.rows(), count, heap);
      }
      chunk.setRows(chunk.rows() + count);
      done += count;
    }
  }
}

package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.KeyFilter;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.DistinctSketch;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns collected rows into a {@link JoinTable}, in phases whose chores are chunks of rows or
 * stretches of the index. No chore is a key's or a partition's, so no key can make one long.
 */
final class TableBuilder {
  /** A bitmap with this many bits a row is no larger than a hash table. */
  private static final int DENSE_SPAN_PER_ROW = 128;

  private static final int ALWAYS_DENSE_SPAN = 1 << 16;

  /** With fewer rows than this, counting the keys first would cost more than it could save. */
  private static final int ROWS_WORTH_COUNTING = 1 << 14;

  private static final long ZERO_BYTES_PER_CHORE = 128 * 1024;

  /** Work on one chunk. */
  private interface ChunkChore {
    void run(Batch chunk, int number, Codes scratch);
  }

  private final JoinLayout layout;
  private final Reservation memory;
  private final BuildRows collected;
  private final List<BatchBuffer> chunks;
  private final int[] firstRows;
  private final int rows;
  private final KeyBounds[] bounds;
  private final KeyCoder coder;
  private final @Nullable Codes[] scratch;
  private final PhaseList phases = new PhaseList();
  private final Set<Integer> filteredKeys;
  private final Map<Integer, KeySummary> summaries = new HashMap<>();
  private @Nullable JoinTable table;

  /** {@code filteredKeys} are the keys for which scans will ask for a filter. */
  TableBuilder(
      JoinLayout layout,
      BuildRows collected,
      Set<Integer> filteredKeys,
      int workers,
      Reservation memory) {
    this.layout = layout;
    this.memory = memory;
    this.collected = collected;
    this.filteredKeys = filteredKeys;
    chunks = collected.keyed();
    firstRows = new int[chunks.size() + 1];
    for (int c = 0; c < chunks.size(); c++) {
      firstRows[c + 1] = firstRows[c] + chunks.get(c).rows();
    }
    rows = firstRows[chunks.size()];
    bounds = collected.bounds();
    coder = new KeyCoder(bounds, layout.storedTypes);
    scratch = new Codes[workers];
    phases.then(this::chooseIndex);
  }

  @Nullable Phase nextPhase() {
    return phases.next();
  }

  /** The table, once there are no more phases. */
  JoinTable table() {
    return Objects.requireNonNull(table);
  }

  /** The index, if there is one and it is finished. */
  @Nullable KeyIndex index() {
    return table == null ? null : table.index();
  }

  @Nullable KeyFilter filter(int key) {
    return summaries.get(key);
  }

  private void chooseIndex() {
    if (rows == 0 || layout.keyCount() == 0) {
      addSummaries(null);
      zero(summaries.values().stream().map(KeySummary::fresh));
      store(
          null, (chunk, number, codes) -> Arrays.setAll(codes.numbers, i -> firstRows[number] + i));
    } else if (coder.span() <= Math.max(ALWAYS_DENSE_SPAN, (double) DENSE_SPAN_PER_ROW * rows)) {
      insert(new DenseIndex((long) coder.span(), memory));
    } else if (rows < ROWS_WORTH_COUNTING) {
      insert(new HashIndex(rows, memory));
    } else {
      countKeysThenInsert();
    }
  }

  /** A build that is nearly all one key then gets a small index, which stays in the cache. */
  private void countKeysThenInsert() {
    Map<Codes, DistinctSketch> sketches = new ConcurrentHashMap<>();
    forEachChunk(
        (chunk, number, codes) -> {
          encode(chunk, codes);
          for (int row = 0; row < codes.count; row++) {
            codes.codes[row] = Hashing.mix(codes.codes[row]);
          }
          sketches
              .computeIfAbsent(codes, key -> new DistinctSketch(8))
              .add(codes.codes, codes.count);
        });
    phases.then(
        () -> {
          DistinctSketch all = new DistinctSketch(8);
          sketches.values().forEach(all::merge);
          insert(new HashIndex(Math.min(rows, all.estimate() * 9 / 8), memory));
        });
  }

  private void insert(KeyIndex index) {
    Block marks = memory.allocate(8L * rows);
    boolean first = summaries.isEmpty();
    addSummaries(layout.keyCount() == 1 && index instanceof DenseIndex dense ? dense : null);
    Stream<@Nullable Block> filters = summaries.values().stream().map(KeySummary::fresh);
    zero(Stream.concat(Stream.of(index.block()), first ? filters : Stream.empty()));
    forEachChunk(
        (chunk, number, codes) -> {
          index.insert(encode(chunk, codes), firstRows[number], marksOf(marks, number));
          summaries.forEach((key, summary) -> summary.add(chunk.column(key), chunk.rows(), codes));
        });
    phases.add(index::seal);
    phases.then(() -> arrange(index, marks));
  }

  private void arrange(KeyIndex index, Block marks) {
    if (index instanceof HashIndex hashed && hashed.isOverfull()) {
      index.block().close();
      insert(new HashIndex(rows, memory));
    } else if (index.keys() == rows || onlyKeysMatter()) {
      store(index, (chunk, number, codes) -> index.place(encode(chunk, codes), firstRows[number]));
    } else {
      group(index, marks);
    }
    phases.then(marks::close);
  }

  private void group(KeyIndex index, Block marks) {
    Ranges ranges = index.group(memory);
    zero(Stream.of(ranges.fresh()));
    forEachChunk(
        (chunk, number, codes) -> {
          index.mark(encode(chunk, codes), marksOf(marks, number));
          ranges.count(codes, chunk.rows(), marksOf(marks, number));
        });
    phases.add(ranges::allot);
    store(
        index,
        (chunk, number, codes) ->
            ranges.place(chunk.rows(), marksOf(marks, number), codes.numbers));
  }

  /** Moves each chunk's rows to the places that {@code placer} leaves in the scratch's numbers. */
  private void store(@Nullable KeyIndex index, ChunkChore placer) {
    Vector[] columns = new Vector[layout.stored.length];
    Arrays.setAll(columns, this::allocateColumn);
    long matched = layout.tracksBuild() ? memory.allocate(rows).address() : 0;
    boolean anyColumn = Arrays.stream(columns).anyMatch(column -> column.values() != 0);
    forEachChunk(
        (chunk, number, codes) -> {
          if (anyColumn) {
            placer.run(chunk, number, codes);
          }
          for (int c = 0; c < columns.length; c++) {
            scatter(chunk.column(c), chunk.rows(), codes.numbers, columns[c]);
          }
          if (matched != 0) {
            Memory.zero(matched + firstRows[number], chunk.rows());
          }
          chunks.get(number).close();
        });
    List<Batch> keyless = collected.keyless().stream().map(BatchBuffer::view).toList();
    table = new JoinTable(rows, coder, index, new Batch(rows, columns), matched, keyless);
  }

  private Vector allocateColumn(int c) {
    Type type = layout.storedTypes.get(c);
    if (!layout.payload.get(c) && coder.isExact()) {
      return new Vector(type, 0, 0);
    }
    boolean nullable = false;
    for (BatchBuffer chunk : chunks) {
      nullable |= chunk.column(c).view().mayHaveNulls();
    }
    long values = memory.allocate(8L * rows).address();
    return new Vector(type, values, nullable ? memory.allocate(rows).address() : 0);
  }

  private static void scatter(Vector from, int count, int[] places, Vector to) {
    long source = from.values();
    long target = to.values();
    for (int row = 0; target != 0 && row < count; row++) {
      Memory.putWord(target, places[row], Memory.getWord(source, row));
    }
    for (int row = 0; to.mayHaveNulls() && row < count; row++) {
      Memory.putByte(to.nulls() + places[row], (byte) (from.isNull(row) ? 1 : 0));
    }
  }

  /** Whether a probe only asks if a key exists, so that repeated keys need no ranges. */
  private boolean onlyKeysMatter() {
    return layout.needsFirstMatchOnly() && layout.node.condition() == null && coder.isExact();
  }

  private void addSummaries(@Nullable DenseIndex index) {
    for (int key : filteredKeys) {
      summaries.computeIfAbsent(
          key, k -> new KeySummary(layout.storedTypes.get(k), bounds[k], rows, index, memory));
    }
  }

  private void zero(Stream<@Nullable Block> blocks) {
    blocks.filter(Objects::nonNull).forEach(block -> phases.add(() -> zeroing(block)));
  }

  private static @Nullable Phase zeroing(Block block) {
    if (block.size() <= ZERO_BYTES_PER_CHORE) {
      block.zeroed();
      return null;
    }
    return Phase.chores(
        (int) ((block.size() + ZERO_BYTES_PER_CHORE - 1) / ZERO_BYTES_PER_CHORE),
        (unit, worker) -> {
          long from = unit * ZERO_BYTES_PER_CHORE;
          Memory.zero(block.address() + from, Math.min(ZERO_BYTES_PER_CHORE, block.size() - from));
        });
  }

  private void forEachChunk(ChunkChore chore) {
    phases.add(
        () ->
            Phase.chores(
                chunks.size(),
                (number, worker) -> chore.run(chunks.get(number).view(), number, scratch(worker))));
  }

  private Codes scratch(int worker) {
    Codes codes = scratch[worker];
    if (codes == null) {
      codes = new Codes(Math.min(rows, collected.chunkRows()));
      scratch[worker] = codes;
    }
    return codes;
  }

  private Codes encode(Batch chunk, Codes codes) {
    return codes.encode(coder, chunk.select(layout.storedKeys));
  }

  private long marksOf(Block marks, int chunk) {
    return marks.address() + 8L * firstRows[chunk];
  }
}

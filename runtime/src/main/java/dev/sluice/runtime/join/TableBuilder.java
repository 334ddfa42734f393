package dev.sluice.runtime.join;

import dev.sluice.runtime.memory.Block;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns collected rows into a {@link JoinTable}, in phases whose triggers are chunks of rows or
 * stretches of the index. No trigger is a key's or a partition's, so no key can make one long.
 */
final class TableBuilder {
  /** A bitmap with this many bits a row is no larger than a hash table. */
  private static final int DENSE_SPAN_PER_ROW = 128;

  private static final int ALWAYS_DENSE_SPAN = 1 << 16;

  /** With fewer rows than this, counting the keys first would cost more than it could save. */
  private static final int ROWS_WORTH_COUNTING = 1 << 14;

  private static final int ROWS_WORTH_SAMPLING = 1 << 18;
  private static final int CHUNKS_PER_SAMPLE = 8;

  /** Up to one row in this many may repeat a key for the others to stay where they are. */
  private static final int FEW_REPEATS = 16;

  private static final long ZERO_BYTES_PER_TRIGGER = 128 * 1024;

  /** Work on one chunk. */
  private interface ChunkAction {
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

  @Nullable RuntimeFilter filter(int key) {
    return summaries.get(key);
  }

  private void chooseIndex() {
    if (rows == 0 || layout.keyCount() == 0) {
      addSummaries(null);
      zero(summaries.values().stream().map(KeySummary::fresh));
      store(null, rows, this::keepOrder);
    } else if (coder.span() <= Math.max(ALWAYS_DENSE_SPAN, (double) DENSE_SPAN_PER_ROW * rows)) {
      insert(new DenseIndex((long) coder.span(), memory));
    } else if (rows < ROWS_WORTH_COUNTING) {
      insert(new HashIndex(rows, memory));
    } else {
      countKeysThenInsert();
    }
  }

  /**
   * A build that is nearly all one key then gets a small index, which stays in the cache. If hardly
   * a key repeats in a large sample, the rest is not worth counting.
   */
  private void countKeysThenInsert() {
    KeyCount count = new KeyCount(scratch.length);
    int step = rows < ROWS_WORTH_SAMPLING ? 1 : CHUNKS_PER_SAMPLE;
    countKeys(count, number -> number % step == 0);
    phases.then(
        () -> {
          if (step > 1 && count.isNearlyUnique()) {
            insert(new HashIndex(rows, memory));
            return;
          }
          countKeys(count, number -> number % step != 0);
          phases.then(() -> insert(new HashIndex(Math.min(rows, count.atMost()), memory)));
        });
  }

  private void countKeys(KeyCount count, IntPredicate wanted) {
    int[] numbers = IntStream.range(0, chunks.size()).filter(wanted).toArray();
    phases.add(
        () ->
            numbers.length == 0
                ? null
                : Phase.forEach(
                    numbers.length,
                    (trigger, worker) ->
                        count.add(
                            worker, encode(chunks.get(numbers[trigger]).view(), scratch(worker)))));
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
    phases.add(() -> index.seal(memory));
    phases.then(() -> arrange(index, marks));
  }

  private void arrange(KeyIndex index, Block marks) {
    if (index instanceof HashIndex hashed && hashed.isOverfull()) {
      index.block().close();
      insert(new HashIndex(rows, memory));
    } else if (index.keys() == rows || onlyKeysMatter()) {
      store(
          index,
          rows,
          index instanceof DenseIndex dense
              ? (chunk, number, codes) -> dense.place(encode(chunk, codes))
              : this::keepOrder);
    } else if (index instanceof HashIndex hashed
        && !layout.tracksBuild()
        && rows - index.keys() <= rows / FEW_REPEATS) {
      groupRepeatsOnly(hashed, marks);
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
        rows,
        (chunk, number, codes) ->
            ranges.place(chunk.rows(), marksOf(marks, number), codes.numbers));
  }

  /**
   * Where few keys repeat, sorting all rows by key would cost several cache misses for each. So
   * rows stay in the order they came in, and only those of repeated keys are copied, to ranges
   * after the last. What they leave behind is in no range; a join that reads all rows of its table
   * cannot do this.
   */
  private void groupRepeatsOnly(HashIndex index, Block marks) {
    Ranges ranges = index.group(memory);
    forEachChunk(
        (chunk, number, codes) -> ranges.count(codes, chunk.rows(), marksOf(marks, number)));
    TableColumns columns = store(index, rows + 2 * (rows - index.keys()), this::keepOrder);
    forEachNumber(
        number ->
            ranges.allotRepeated(rowsOf(number), marksOf(marks, number), rows, columns::copyRow));
    forEachNumber(
        number ->
            ranges.copyRepeated(
                rowsOf(number), marksOf(marks, number), firstRows[number], columns::copyRow));
  }

  private void keepOrder(Batch chunk, int number, Codes scratch) {
    for (int row = 0; row < chunk.rows(); row++) {
      scratch.numbers[row] = firstRows[number] + row;
    }
  }

  /** Moves each chunk's rows to the places that {@code placer} leaves in the scratch's numbers. */
  private TableColumns store(@Nullable KeyIndex index, int capacity, ChunkAction placer) {
    TableColumns columns = new TableColumns(layout, coder.isExact(), chunks, capacity, memory);
    long matched = layout.tracksBuild() ? memory.allocate(rows).address() : 0;
    boolean anyColumn = !columns.isEmpty();
    forEachChunk(
        (chunk, number, codes) -> {
          if (anyColumn) {
            placer.run(chunk, number, codes);
            columns.scatter(chunk, codes.numbers);
          }
          if (matched != 0) {
            Memory.zero(matched + firstRows[number], chunk.rows());
          }
          chunks.get(number).close();
        });
    List<Batch> keyless = collected.keyless().stream().map(BatchBuffer::view).toList();
    table = new JoinTable(rows, coder, index, columns.view(), matched, keyless);
    return columns;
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
    if (block.size() <= ZERO_BYTES_PER_TRIGGER) {
      block.zeroed();
      return null;
    }
    return Phase.forEach(
        (int) ((block.size() + ZERO_BYTES_PER_TRIGGER - 1) / ZERO_BYTES_PER_TRIGGER),
        (trigger, worker) -> {
          long from = trigger * ZERO_BYTES_PER_TRIGGER;
          Memory.zero(
              block.address() + from, Math.min(ZERO_BYTES_PER_TRIGGER, block.size() - from));
        });
  }

  private void forEachChunk(ChunkAction action) {
    phases.add(
        () ->
            Phase.forEach(
                chunks.size(),
                (number, worker) ->
                    action.run(chunks.get(number).view(), number, scratch(worker))));
  }

  /** For work that comes after the chunks themselves are freed. */
  private void forEachNumber(IntConsumer action) {
    phases.add(() -> Phase.forEach(chunks.size(), (number, worker) -> action.accept(number)));
  }

  private int rowsOf(int chunk) {
    return firstRows[chunk + 1] - firstRows[chunk];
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

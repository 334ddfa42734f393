package dev.sluice.runtime.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.FakeTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Hashing;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnCacheTest {
  private static final int LIMIT = 4 << 20;
  private static final int[] FIRST = {0};

  private final MemoryPool pool = new MemoryPool(LIMIT);
  private final ColumnCache cache = new ColumnCache(pool);
  private final Reservation memory = pool.reserve("reader");

  @AfterEach
  void nothingIsLeft() {
    cache.close();
    assertThat(pool.reclaimableBytes()).isZero();
    assertThat(pool.reservedBytes()).isZero();
    pool.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void numbersTakeTheBytesThatTheirSpreadNeeds(int width) {
    long spread = -1L >>> (64 - 8 * width);
    FakeTable table =
        column(Type.BIGINT, 9001, row -> row % 5 == 2 ? null : Long.MIN_VALUE + (row % 2) * spread);

    CachedChunk chunk = assertRoundTrip(table);

    assertThat(chunk.width()).isEqualTo(width);
    assertThat(chunk.range()).isEqualTo(new ValueRange(Long.MIN_VALUE, Long.MIN_VALUE + spread));
  }

  @Test
  void otherTypesComeBackUnchanged() {
    double[] doubles = {-0.0, 0.0, Double.NaN, Double.NEGATIVE_INFINITY, 1.5};
    assertRoundTrip(column(Type.DOUBLE, 100, row -> doubles[(int) row % 5]));
    assertRoundTrip(column(Type.DATE, 100, row -> null));
    assertRoundTrip(column(Type.VARCHAR, 100, row -> row % 2 == 0 ? null : ""));
    assertRoundTrip(
        column(Type.decimal(38, 0), 100, row -> BigDecimal.valueOf(-7).pow((int) row % 40)));
  }

  @Test
  void equalTextsHaveOneWordInAllParts() {
    FakeTable table =
        new FakeTable(List.of(Type.VARCHAR), 3, 1000, (row, c) -> "a long text " + row % 7);
    readAll(table);

    Set<Long> words = new HashSet<>();
    for (int part = 0; part < 3; part++) {
      read(table, part, (vector, row) -> words.add(vector.get(row)));
    }

    assertThat(words).hasSize(7);
  }

  @Test
  void textsStopBeingCodedWhenThereAreTooMany() {
    assertRoundTrip(column(Type.VARCHAR, 20_000, row -> row % 99 == 0 ? null : "t" + row));
    // The dictionary fills up in the middle of a chunk.
    assertRoundTrip(column(Type.VARCHAR, 12_000, row -> "longer text " + (row < 5000 ? 0 : row)));
  }

  @Test
  void onlyMissingColumnsAreRead() {
    FakeTable table = new FakeTable(List.of(Type.BIGINT, Type.BIGINT), 1, 20_000, (r, c) -> r + c);
    readAll(table);

    CachedChunk[] chunks = new CachedChunk[2];
    long row = 0;
    try (PinnedPart part = cache.pin(table, 0, new int[] {1, 0});
        PartStream stream = part.stream(memory);
        VectorBuffer room = new VectorBuffer(memory, Type.BIGINT, 1)) {
      for (int count = stream.next(chunks); count > 0; count = stream.next(chunks)) {
        assertThat(chunks[0].view(1, room).get(0)).isEqualTo(row + 1);
        assertThat(chunks[1].view(1, room).get(0)).isEqualTo(row);
        row += count;
      }
    }

    assertThat(row).isEqualTo(20_000);
    assertThat(table.reads).containsExactly(List.of(0, 0), List.of(0, 1));
  }

  @Test
  void yieldsToQueriesExceptWhatIsPinned() {
    FakeTable table = wide(8);
    readAll(table);

    try (PinnedPart pinned = cache.pin(table, 0, FIRST);
        Reservation query = pool.reserve("query")) {
      query.allocate(LIMIT * 7 / 8);
      query.allocate(LIMIT / 16);

      assertThat(pinned.isComplete()).isTrue();
      assertThat(cachedParts(table)).containsExactly(0);
    }
  }

  @Test
  void leavesAloneTheRoomThatAQueryHasClaimed() {
    FakeTable table = wide(2);
    try (Reservation query = pool.reserve("query")) {
      query.claim(LIMIT * 3 / 4);
      readAll(table);
      assertThat(cachedParts(table)).isEmpty();
    }
    readAll(table);
    assertThat(cachedParts(table)).containsExactly(0, 1);
  }

  @Test
  void repeatedScansOfATableThatIsTooLargeKeepTheSameParts() {
    FakeTable table = wide(30);
    readAll(table);
    List<Integer> kept = cachedParts(table);
    table.reads.clear();

    readAll(table);

    assertThat(kept).hasSizeBetween(10, 29);
    assertThat(table.reads).hasSize(30 - kept.size());
    assertThat(cachedParts(table)).isEqualTo(kept);
  }

  @Test
  void aColumnThatIsWantedAgainDisplacesOneThatIsNot() {
    FakeTable former = wide(30);
    readAll(former);
    FakeTable current = wide(5);

    readAll(current);
    assertThat(cachedParts(current)).isEmpty();
    readAll(current);
    assertThat(cachedParts(current)).hasSize(5);
    assertThat(cachedParts(former)).isNotEmpty().doesNotContain(0);
  }

  @Test
  void aColumnThatOutgrowsItsShareIsOnlyPassedOn() {
    FakeTable table = column(Type.VARCHAR, 30, row -> row + "x".repeat(40_000));

    assertThat(readAll(table)).hasSize(30);
    assertThat(pool.reclaimableBytes()).isZero();
  }

  @Test
  void readingGoesOnWhenTheCacheIsRefusedMemory() {
    AtomicInteger allowed = new AtomicInteger(2);
    pool.observeAllocations(
        owner -> {
          if (owner.startsWith("the cache") && allowed.getAndDecrement() <= 0) {
            throw new SluiceException(ErrorCode.OUT_OF_MEMORY, "injected");
          }
        });

    assertThat(readAll(wide(1))).hasSize(20_000);
    assertThat(pool.reclaimableBytes()).isZero();
  }

  @Test
  void aForgottenTableLastsUntilItsReadersAreDone() {
    FakeTable table = wide(2);
    readAll(table);
    long both = pool.reclaimableBytes();

    PinnedPart pinned = cache.pin(table, 0, FIRST);
    cache.forget(table);
    assertThat(pool.reclaimableBytes()).isEqualTo(both / 2);
    pinned.close();
    assertThat(pool.reclaimableBytes()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {99, 101})
  void aPartWithTheWrongRowCountIsAnError(int declared) {
    FakeTable table =
        new FakeTable(List.of(Type.BIGINT), 1, 100, (row, c) -> row) {
          @Override
          public long rowCount(int part) {
            return declared;
          }
        };

    assertThatThrownBy(() -> readAll(table)).hasMessageContaining(declared + " rows");
    assertThat(pool.reclaimableBytes()).isZero();
  }

  /** Returns the first chunk, whose memory stays with the cache. */
  private CachedChunk assertRoundTrip(FakeTable table) {
    List<Object> expected =
        LongStream.range(0, table.rowCount()).mapToObj(r -> table.row(r).get(0)).toList();
    assertThat(readAll(table)).isEqualTo(expected);
    assertThat(readAll(table)).isEqualTo(expected);
    assertThat(table.reads).hasSize(1);
    CachedChunk[] first = new CachedChunk[1];
    try (PinnedPart part = cache.pin(table, 0, FIRST)) {
      part.seek(0, first);
    }
    return first[0];
  }

  private static FakeTable column(Type type, int rows, LongFunction<Object> values) {
    return new FakeTable(List.of(type), 1, rows, (row, c) -> values.apply(row));
  }

  /** Parts of about 160 kB. */
  private static FakeTable wide(int parts) {
    return new FakeTable(List.of(Type.BIGINT), parts, 20_000, (row, c) -> Hashing.mix(row));
  }

  private List<Integer> cachedParts(Table table) {
    return IntStream.range(0, table.partCount())
        .filter(
            part -> {
              try (PinnedPart pinned = cache.pin(table, part, FIRST)) {
                return pinned.isComplete();
              }
            })
        .boxed()
        .toList();
  }

  private List<Object> readAll(Table table) {
    List<Object> values = new ArrayList<>();
    for (int part = 0; part < table.partCount(); part++) {
      read(table, part, (vector, row) -> values.add(Values.get(vector, row)));
    }
    return values;
  }

  private void read(Table table, int part, BiConsumer<Vector, Integer> cells) {
    CachedChunk[] chunks = new CachedChunk[1];
    try (PinnedPart pinned = cache.pin(table, part, FIRST);
        PartStream stream = pinned.stream(memory);
        VectorBuffer room =
            new VectorBuffer(memory, table.fields().get(0).type(), CachedChunk.ROWS)) {
      for (int count = stream.next(chunks); count > 0; count = stream.next(chunks)) {
        Vector vector = chunks[0].view(count, room);
        for (int row = 0; row < count; row++) {
          assertTrue(!vector.isNull(row) || vector.get(row) == 0, "the word of a NULL is 0");
          cells.accept(vector, row);
        }
      }
    }
  }
}

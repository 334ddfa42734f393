package dev.sluice.runtime.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MemoryTableTest {
  private static final List<Field> FIELDS = List.of(new Field("text", Type.VARCHAR));

  private final MemoryPool pool = new MemoryPool(1 << 26);
  private final Reservation memory = pool.reserve("table");

  @AfterEach
  void close() {
    memory.close();
    pool.close();
  }

  @Test
  void versionsKeepTheirOwnRows() {
    MemoryTable first = append(MemoryTable.empty("t", FIELDS), "the first row");
    MemoryTable second = append(first, (String) null);
    MemoryTable rival = append(first, "a rival second row");

    assertThat(texts(first)).containsExactly("the first row");
    assertThat(texts(second)).containsExactly("the first row", null);
    assertThat(texts(rival)).containsExactly("the first row", "a rival second row");
  }

  @Test
  void singleInsertsShareParts() {
    MemoryTable table = MemoryTable.empty("t", FIELDS);
    for (int i = 0; i < 1000; i++) {
      table = append(table, "row " + i);
    }

    assertThat(table.partCount()).isEqualTo(5);
    assertThat(texts(table)).isEqualTo(IntStream.range(0, 1000).mapToObj(i -> "row " + i).toList());
  }

  @Test
  void anAbandonedVersionLeavesNoTrace() {
    MemoryTable first = append(MemoryTable.empty("t", FIELDS), "kept");
    long before = memory.bytes();
    try (Reservation scratch = pool.reserve("rows");
        MemoryTable.Appender appender = first.appender(memory)) {
      appender.add(batch(scratch, Collections.nCopies(500, "lost").toArray(String[]::new)));
    }

    assertThat(memory.bytes()).isEqualTo(before);
    assertThat(texts(append(first, "added"))).containsExactly("kept", "added");
  }

  private MemoryTable append(MemoryTable table, String text) {
    try (Reservation scratch = pool.reserve("rows")) {
      return table.append(memory, batch(scratch, text));
    }
  }

  private static Batch batch(Reservation scratch, String... texts) {
    VectorBuffer column = new VectorBuffer(scratch, Type.VARCHAR, texts.length);
    for (int row = 0; row < texts.length; row++) {
      Values.set(column, row, texts[row]);
    }
    return new Batch(texts.length, column.view());
  }

  private List<Object> texts(Table table) {
    List<Object> texts = new ArrayList<>();
    for (int part = 0; part < table.partCount(); part++) {
      try (PartReader reader = table.open(part, new int[] {0}, memory)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          Plans.rows(batch).forEach(texts::addAll);
        }
      }
    }
    return texts;
  }
}

package dev.sluice.runtime.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.model.Rows;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowSetTest {
  @Test
  void reportsEachRowTheFirstTimeOnly() {
    List<Type> types = List.of(Type.VARCHAR, Type.DOUBLE);
    Set<List<Object>> seen = new HashSet<>();
    try (MemoryPool pool = new MemoryPool(1 << 20);
        Reservation memory = pool.reserve("test");
        RowSet set = new RowSet(memory, types)) {
      BatchBuffer buffer = new BatchBuffer(memory, types, 100);
      for (int seed = 0; seed < 20; seed++) {
        List<List<Object>> rows = Rows.random(seed, 100, types, 30, 8);
        buffer.reset();
        for (int row = 0; row < rows.size(); row++) {
          Values.set(buffer.column(0), row, rows.get(row).get(0));
          Values.set(buffer.column(1), row, rows.get(row).get(1));
        }
        buffer.setRows(rows.size());
        int[] expected =
            IntStream.range(0, 100)
                .filter(row -> seen.add(Rows.key(rows.get(row), List.of(0, 1))))
                .toArray();
        int[] newRows = new int[100];
        int count = set.add(buffer.view(), newRows);
        assertThat(Arrays.copyOf(newRows, count)).isEqualTo(expected);
      }
    }
  }
}

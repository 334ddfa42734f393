package dev.sluice.adapter.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WireTest {
  private static final List<Type> TYPES =
      List.of(Type.VARCHAR, Type.decimal(38, 0), Type.decimal(5, 0), Type.DOUBLE);
  private static final List<List<Object>> ROWS =
      List.of(
          List.of("longer than a word", new BigDecimal("-" + "9".repeat(38)), BigDecimal.TEN, -0.0),
          Arrays.asList(null, null, null, null),
          List.of("", BigDecimal.ONE, BigDecimal.ZERO, Double.NaN));

  private final MemoryPool pool = new MemoryPool(1 << 24);
  private final Reservation memory = pool.reserve("test");

  @AfterEach
  void close() {
    memory.close();
    pool.close();
  }

  @Test
  void aBatchArrivesEqual() {
    assertThat(decode(encode())).isEqualTo(ROWS);
  }

  /** With assertions on, a read outside our own memory would be an AssertionError. */
  @Test
  void aDamagedBatchIsRefusedOrHarmless() {
    byte[] whole = encode();
    int refused = 0;
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x41;
      try {
        decode(damaged);
      } catch (SluiceException e) {
        refused++;
      }
      byte[] cut = Arrays.copyOf(whole, at);
      assertThatThrownBy(() -> decode(cut)).isInstanceOf(SluiceException.class);
    }
    assertThat(refused).isPositive();
  }

  private byte[] encode() {
    BatchBuffer buffer = new BatchBuffer(memory, TYPES, ROWS.size());
    for (int row = 0; row < ROWS.size(); row++) {
      for (int c = 0; c < TYPES.size(); c++) {
        Values.set(buffer.column(c), row, ROWS.get(row).get(c));
      }
    }
    buffer.setRows(ROWS.size());
    return new WireWriter().batch(buffer.view()).toBytes();
  }

  private List<List<Object>> decode(byte[] message) {
    Batch batch = new WireReader(message).batch(memory, TYPES).view();
    return IntStream.range(0, batch.rows())
        .mapToObj(
            row ->
                IntStream.range(0, batch.width())
                    .mapToObj(c -> Values.get(batch.column(c), row))
                    .toList())
        .toList();
  }
}

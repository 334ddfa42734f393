package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates expressions over boxed rows, and checks the rules that every result must keep. */
final class Rows {
  private static final MemoryPool POOL = new MemoryPool(1 << 28);

  private final List<Type> types;
  private final List<Object[]> rows = new ArrayList<>();

  Rows(Type... types) {
    this.types = List.of(types);
  }

  static Expr constant(Object value, Type type) {
    return new Expr.Constant(value, type);
  }

  Rows add(Object... row) {
    rows.add(row);
    return this;
  }

  List<Object[]> all() {
    return rows;
  }

  Expr column(int index) {
    return new Expr.Column(index, types.get(index));
  }

  /** The values for all rows, which must not depend on how they are cut into batches. */
  List<Object> evaluate(Expr expr) {
    List<Object> values = evaluate(expr, rows.size());
    assertThat(evaluate(expr, 1)).as("%s by single rows", expr).isEqualTo(values);
    assertThat(evaluate(expr, 11)).as("%s by 11 rows", expr).isEqualTo(values);
    return values;
  }

  /** Those of the listed rows that a selector keeps. */
  List<Integer> select(Expr condition, List<Integer> listed) {
    try (Reservation memory = POOL.reserve("test")) {
      Selector selector = compiler(memory, rows.size()).selector(condition);
      Batch batch = load(memory);
      List<Integer> kept = List.of();
      // The second round runs after a conjunction has put its conditions in a new order.
      for (int round = 0; round < 2; round++) {
        int[] selection = Arrays.copyOf(listed.stream().mapToInt(i -> i).toArray(), rows.size());
        int count = selector.select(batch, selection, listed.size());
        kept = Arrays.stream(selection, 0, count).boxed().toList();
      }
      return kept;
    }
  }

  private List<Object> evaluate(Expr expr, int batchRows) {
    try (Reservation memory = POOL.reserve("test")) {
      Evaluator evaluator = compiler(memory, batchRows).evaluator(expr);
      Batch all = load(memory);
      List<Object> values = new ArrayList<>();
      for (int from = 0; from < all.rows(); from += batchRows) {
        Batch batch = all.slice(from, Math.min(batchRows, all.rows() - from));
        Vector result = evaluator.evaluate(batch);
        assertThat(result.type()).isEqualTo(expr.type());
        for (int row = 0; row < batch.rows(); row++) {
          if (result.isNull(row)) {
            assertThat(result.get(row)).as("the word of a NULL in %s", expr).isZero();
          }
          values.add(Values.get(result, row));
        }
      }
      return values;
    }
  }

  private static ExprCompiler compiler(Reservation memory, int batchRows) {
    return new ExprCompiler(memory, batchRows, List.of(), Instant.EPOCH);
  }

  private Batch load(Reservation memory) {
    BatchBuffer buffer = new BatchBuffer(memory, types, rows.size());
    for (int row = 0; row < rows.size(); row++) {
      for (int c = 0; c < types.size(); c++) {
        Values.set(buffer.column(c), row, rows.get(row)[c]);
      }
    }
    buffer.setRows(rows.size());
    return buffer.view();
  }
}

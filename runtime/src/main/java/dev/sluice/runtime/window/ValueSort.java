package dev.sluice.runtime.window;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.SortKey;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.RowRange;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.sort.Sorter;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A second sort of the input, by partition and then as a holistic aggregate needs its values. It
 * has a row for every row of the input, so a partition has the same positions here as in the main
 * sort; those that do not count are at the partition's end.
 *
 * <p>Its columns are the aggregate's, a flag for the rows that do not count, and the sort keys.
 */
final class ValueSort {
  /** What is sorted, and how. Calls that agree in this share one sort. */
  record Spec(List<Integer> values, int filter, List<SortKey> order) {}

  private final Spec spec;
  private final List<Integer> keyColumns = new ArrayList<>();
  private final int[] valueColumns;
  private final Reservation memory;
  private final Sorter sorter;

  ValueSort(Spec spec, PlanNode.Window node, OperatorContext context) {
    this.spec = spec;
    this.memory = context.memory();
    this.valueColumns = IntStream.range(0, spec.values.size()).toArray();
    List<SortKey> keys = new ArrayList<>();
    node.partition().forEach(column -> keys.add(new SortKey(place(column), false, false)));
    keys.add(new SortKey(flagColumn(), false, false));
    for (SortKey key : spec.order) {
      int column = key.column() == spec.values.get(0) ? 0 : place(key.column());
      keys.add(new SortKey(column, key.descending(), key.nullsFirst()));
    }
    List<Type> input = node.input().types();
    List<Type> types = new ArrayList<>(spec.values.stream().map(input::get).toList());
    types.add(Type.BOOLEAN);
    keyColumns.forEach(column -> types.add(input.get(column)));
    sorter = new Sorter(types, keys, RowRange.ALL, context);
  }

  Sorter sorter() {
    return sorter;
  }

  /** Takes one worker's input. */
  Consumer<Batch> newInput() {
    Consumer<Batch> sink = sorter.newInput();
    ScratchBatch flags = new ScratchBatch(memory, List.of(Type.BOOLEAN));
    return input -> {
      List<Vector> columns = new ArrayList<>();
      spec.values.forEach(column -> columns.add(input.column(column)));
      columns.add(flagUncounted(input, flags.take(input.rows()).column(0)));
      keyColumns.forEach(column -> columns.add(input.column(column)));
      sink.accept(new Batch(input.rows(), columns.toArray(Vector[]::new)));
    };
  }

  /** The aggregate over whole partitions, once the rows are sorted. */
  WindowFunction function(Holistic holistic) {
    SortedRows rows = sorter.result();
    return () -> new PartitionEvaluator(holistic, new RowCursor(rows));
  }

  private int flagColumn() {
    return spec.values.size();
  }

  private int place(int inputColumn) {
    keyColumns.add(inputColumn);
    return flagColumn() + keyColumns.size();
  }

  private Vector flagUncounted(Batch input, VectorBuffer flags) {
    Vector values = input.column(spec.values.get(0));
    Vector filter = spec.filter < 0 ? null : input.column(spec.filter);
    for (int row = 0; row < input.rows(); row++) {
      flags.set(row, values.isNull(row) || (filter != null && filter.get(row) == 0) ? 1 : 0);
    }
    return flags.view();
  }

  /** Keeps the last result, since a partition may go on over many pages. */
  private final class PartitionEvaluator implements WindowFunction.Evaluator {
    private final Holistic holistic;
    private final RowCursor cursor;
    private final VectorBuffer result;
    private long partition = -1;

    PartitionEvaluator(Holistic holistic, RowCursor cursor) {
      this.holistic = holistic;
      this.cursor = cursor;
      this.result = new VectorBuffer(memory, holistic.call().type(), 1);
    }

    @Override
    public void evaluate(Positions at, VectorBuffer out) {
      for (int i = 0; i < at.count(); i++) {
        long start = at.partitionStart()[i];
        boolean isNew = start != partition;
        if (isNew) {
          partition = start;
          result.reset();
          long end = endOfCounted(start, at.partitionEnd()[i]);
          holistic.write(this::read, start, end, at.rows().slice(i, 1), 0, result);
        }
        if (isNew || i == 0) {
          Results.copy(result.view(), 0, out, i);
        } else {
          Results.repeat(out, i);
        }
      }
    }

    private Batch read(long from, long to) {
      return cursor.read(from, to).select(valueColumns);
    }

    private long endOfCounted(long start, long end) {
      long low = start;
      for (long high = end; low < high; ) {
        // Mostly all rows count, so the last is tried first.
        long middle = high == end ? end - 1 : (low + high) >>> 1;
        int row = cursor.seek(middle);
        if (cursor.batch().column(flagColumn()).get(row) != 0) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }
  }
}

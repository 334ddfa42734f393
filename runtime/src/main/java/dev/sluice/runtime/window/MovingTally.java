package dev.sluice.runtime.window;

import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.window.Frames.Spans;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code count(DISTINCT)} and {@code mode} over frames that move. A worker keeps the {@link
 * Frequencies} of its last frame, from page to page, and reads only the rows that enter or leave.
 */
record MovingTally(
    AggregateCall call, Type type, Frames frames, SortedRows rows, Reservation memory)
    implements WindowFunction {
  @Override
  public Frames incrementalFrames() {
    return frames;
  }

  @Override
  public Evaluator newEvaluator() {
    return new Counting();
  }

  private final class Counting implements Evaluator {
    private final RowCursor cursor = new RowCursor(rows);
    private final Frequencies frequencies =
        new Frequencies(memory, type, call.kind() == Kind.MODE ? call.order().get(0) : null);
    private final List<Span> counted = new ArrayList<>();

    @Override
    public void evaluate(Positions at, VectorBuffer out) {
      List<Spans> parts = frames.locate(at, cursor);
      while (counted.size() < parts.size()) {
        counted.add(new Span());
      }
      long mode = 0;
      for (int i = 0; i < at.count(); i++) {
        for (int p = 0; p < parts.size(); p++) {
          counted.get(p).moveTo(parts.get(p).from()[i], parts.get(p).to()[i]);
        }
        if (call.kind() == Kind.COUNT_DISTINCT) {
          out.set(i, frequencies.distinct());
        } else if (frequencies.distinct() == 0) {
          out.setNull(i);
        } else if (type.usesHeap()) {
          mode = Heap.equal(mode, frequencies.mode()) ? mode : out.heap().copy(frequencies.mode());
          out.set(i, mode);
        } else {
          out.set(i, frequencies.mode());
        }
      }
    }

    /** One part of the frame that is counted, with a cursor near each of its ends. */
    private final class Span {
      private final RowCursor nearStart = new RowCursor(rows);
      private final RowCursor nearEnd = new RowCursor(rows);
      private long from;
      private long to;

      void moveTo(long newFrom, long newTo) {
        change(nearStart, from, Math.min(to, newFrom), -1);
        change(nearEnd, Math.max(from, newTo), to, -1);
        change(nearStart, newFrom, Math.min(newTo, from), 1);
        change(nearEnd, Math.max(newFrom, to), newTo, 1);
        from = newFrom;
        to = newTo;
      }

      private void change(RowCursor reader, long first, long end, int by) {
        int column = call.arguments().get(0);
        for (long position = first; position < end; position++) {
          int row = reader.seek(position);
          Vector values = reader.batch().column(column);
          if (!values.isNull(row)) {
            frequencies.change(values.get(row), by);
          }
        }
      }
    }
  }
}

package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.accumulator.FilterMask;
import dev.sluice.runtime.accumulator.StateArray;
import dev.sluice.runtime.expr.Evaluator;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.sort.RowCursor;
import dev.sluice.runtime.sort.SortedRows;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;
import dev.sluice.runtime.vector.VectorBuffer;
import dev.sluice.runtime.window.Frames.Spans;
import dev.sluice.runtime.window.StateTree.Queries;
import java.util.Arrays;
import java.util.List;

/**
 * An aggregate over frames of any size, in logarithmic time a row. A frame is some whole pages with
 * a piece of a page at each end. The whole pages come from one shared {@link StateTree} with a leaf
 * for each page; the pieces from a tree over their rows, which is built when it is needed.
 */
final class FrameAggregate implements WindowFunction {
  private final AggregateSet aggregate;
  private final Frames frames;
  private final SortedRows rows;
  private final Reservation memory;
  private final StateTree pageTree;

  FrameAggregate(AggregateSet aggregate, Frames frames, SortedRows rows, Reservation memory) {
    this.aggregate = aggregate;
    this.frames = frames;
    this.rows = rows;
    this.memory = memory;
    pageTree = new StateTree(memory, aggregate);
    pageTree.reset(rows.pageCount());
  }

  @Override
  public void survey(int page, Batch batch) {
    try (StateArray total = new StateArray(memory, aggregate);
        FilterMask mask = new FilterMask(memory);
        ScratchBatch scratch = newScratch()) {
      total.reset(1);
      total.addAll(batch, 0, mask);
      Batch state = total.read(new int[1], 1, scratch);
      synchronized (pageTree) {
        pageTree.mergeIntoLeaf(state, page);
      }
    }
  }

  @Override
  public void endSurvey() {
    try (ScratchBatch scratch = newScratch()) {
      pageTree.build(scratch);
    }
  }

  @Override
  public Evaluator newEvaluator() {
    return new Summing();
  }

  private ScratchBatch newScratch() {
    return new ScratchBatch(memory, aggregate.stateTypes());
  }

  private final class Summing implements Evaluator {
    private final RowCursor cursor = new RowCursor(rows);
    private final ScratchBatch scratch = newScratch();
    private final FilterMask mask = new FilterMask(memory);
    private final StateTree rowTree = new StateTree(memory, aggregate);
    private final StateArray results = new StateArray(memory, aggregate);
    private final StateArray pageSums = new StateArray(memory, aggregate);

    @Override
    public void evaluate(Positions at, VectorBuffer out) {
      List<Spans> parts = frames.locate(at, cursor);
      // Neighbours with the same frame, as peers often are, share one state.
      int[] stateOf = new int[at.count()];
      int[] owners = new int[at.count()];
      int states = 0;
      for (int i = 0; i < stateOf.length; i++) {
        if (i == 0 || !Frames.repeats(parts, i)) {
          owners[states++] = i;
        }
        stateOf[i] = states - 1;
      }
      results.reset(states);
      for (Spans part : parts) {
        add(part, Arrays.copyOf(owners, states));
      }
      aggregate.finish(0, results.read(stateOf, stateOf.length, scratch), out);
    }

    /** Adds to each state the span of the row that owns it. */
    private void add(Spans part, int[] owners) {
      int count = owners.length;
      Spans heads = new Spans(new long[count], new long[count]);
      Spans tails = new Spans(new long[count], new long[count]);
      Queries whole = new Queries(count);
      int first = 0;
      int last = 0;
      for (int state = 0; state < count; state++) {
        long from = part.from()[owners[state]];
        long to = part.to()[owners[state]];
        first = rows.pageOf(from, first);
        last = rows.pageOf(to, last);
        int firstWhole = from == rows.start(first) ? first : first + 1;
        heads.from()[state] = from;
        heads.to()[state] = Math.min(to, rows.start(firstWhole));
        tails.from()[state] = firstWhole <= last ? rows.start(last) : to;
        tails.to()[state] = to;
        if (firstWhole < last) {
          whole.add(firstWhole, last, state);
        }
      }
      addPieces(heads);
      addPages(whole);
      addPieces(tails);
    }

    /** Most rows of a page span the same whole pages, which are then summed once. */
    private void addPages(Queries whole) {
      Queries distinct = new Queries(whole.count);
      int[] sumOf = new int[whole.count];
      for (int q = 0; q < whole.count; q++) {
        if (q == 0 || whole.from[q] != whole.from[q - 1] || whole.to[q] != whole.to[q - 1]) {
          distinct.add(whole.from[q], whole.to[q], distinct.count);
        }
        sumOf[q] = distinct.count - 1;
      }
      pageSums.reset(distinct.count);
      pageTree.answer(distinct, pageSums, scratch);
      results.merge(pageSums.read(sumOf, sumOf.length, scratch), whole.into);
    }

    /** Adds a span to each state; none of them leaves its page. */
    private void addPieces(Spans pieces) {
      Queries onPage = new Queries(pieces.from().length);
      int page = 0;
      for (int state = 0; state < pieces.from().length; state++) {
        long from = pieces.from()[state];
        if (from < pieces.to()[state]) {
          int holder = rows.pageOf(from, page);
          if (holder != page) {
            answerOnPage(page, onPage);
            page = holder;
          }
          long start = rows.start(page);
          onPage.add((int) (from - start), (int) (pieces.to()[state] - start), state);
        }
      }
      answerOnPage(page, onPage);
    }

    /** Builds a tree over only those rows of the page that the queries reach. */
    private void answerOnPage(int page, Queries queries) {
      if (queries.count == 0) {
        return;
      }
      int first = Arrays.stream(queries.from, 0, queries.count).min().orElseThrow();
      int end = Arrays.stream(queries.to, 0, queries.count).max().orElseThrow();
      for (int q = 0; q < queries.count; q++) {
        queries.from[q] -= first;
        queries.to[q] -= first;
      }
      rowTree.reset(end - first);
      rowTree.addEach(cursor.read(rows.start(page) + first, rows.start(page) + end), mask);
      rowTree.build(scratch);
      rowTree.answer(queries, results, scratch);
    }
  }
}

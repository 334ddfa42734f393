package dev.sluice.runtime.window;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.accumulator.FilterMask;
import dev.sluice.runtime.accumulator.StateArray;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.ScratchBatch;

/**
 * A segment tree of aggregate states: any range of its leaves is covered by a few nodes. With n
 * leaves, leaf i is node n + i, and each node p below n is the merge of nodes 2p and 2p + 1.
 *
 * <pre>
 *            1               leaves 1 to 3 are
 *       2         3          nodes 5 and 3
 *     4   5     6   7
 * </pre>
 *
 * <p>All work goes a level at a time, so each call of an aggregate merges many states. Once the
 * tree is built, any thread may query it.
 */
final class StateTree {
  /** Ranges of leaves, each with the state that it is to be merged into. */
  static final class Queries {
    final int[] from;
    final int[] to;
    final int[] into;
    int count;

    Queries(int capacity) {
      from = new int[capacity];
      to = new int[capacity];
      into = new int[capacity];
    }

    void add(int first, int end, int state) {
      from[count] = first;
      to[count] = end;
      into[count++] = state;
    }
  }

  private final StateArray nodes;
  private int leaves;

  StateTree(Reservation memory, AggregateSet aggregates) {
    nodes = new StateArray(memory, aggregates);
  }

  /** Starts again with empty leaves. */
  void reset(int leafCount) {
    leaves = leafCount;
    nodes.reset(2 * leafCount);
  }

  /** Adds each row to a leaf of its own. */
  void addEach(Batch rows, FilterMask mask) {
    nodes.addEach(rows, leaves, mask);
  }

  /** Merges one state into a leaf. */
  void mergeIntoLeaf(Batch state, int leaf) {
    nodes.merge(state, new int[] {leaves + leaf});
  }

  /** Computes the other nodes from the leaves. */
  void build(ScratchBatch scratch) {
    int[] children = new int[leaves];
    int[] parents = new int[leaves];
    for (int end = leaves; end > 1; end = (end + 1) / 2) {
      int count = 0;
      for (int child = (end + 1) / 2 * 2; child < 2 * end; child++) {
        children[count] = child;
        parents[count++] = child / 2;
      }
      nodes.merge(nodes.read(children, count, scratch), parents);
    }
  }

  /** Merges each range into its state of {@code results}, and leaves no queries. */
  void answer(Queries queries, StateArray results, ScratchBatch scratch) {
    int[] covering = new int[2 * queries.count + 1];
    int[] into = new int[covering.length];
    for (int offset = leaves; queries.count > 0; offset = 0) {
      int found = 0;
      int open = 0;
      for (int q = 0; q < queries.count; q++) {
        // An end node whose sibling is outside the range is taken now; the rest moves up.
        int from = queries.from[q] + offset;
        int to = queries.to[q] + offset;
        int state = queries.into[q];
        covering[found] = from;
        into[found] = state;
        found += from & 1;
        covering[found] = to - 1;
        into[found] = state;
        found += to & 1;
        queries.from[open] = (from + 1) >> 1;
        queries.to[open] = to >> 1;
        queries.into[open] = state;
        open += (((from + 1) >> 1) - (to >> 1)) >>> 31;
      }
      queries.count = open;
      results.merge(nodes.read(covering, found, scratch), into);
    }
  }
}

package dev.sluice.runtime.join;

import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.memory.Memory;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.ActivationBuffer;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Vector;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One worker's probe of one batch, in three states: <em>look up</em> all rows at once, which is
 * cheap and gives each its range; <em>expand</em> the ranges into pairs, a batch at a step, for as
 * many steps as that takes; and <em>conclude</em> about the rows with and without a match. All that
 * remains of the middle state is in {@link Matches}, which is what makes it resumable and
 * splittable.
 */
final class ProbeTask implements OperatorTask {
  private enum State {
    IDLE,
    LOOK_UP,
    EXPAND,
    CONCLUDE
  }

  /** Part of a probe: the whole batch, and some of its pairs. */
  private static final class Half extends ActivationBuffer {
    final Matches matches;
    final MatchFlags flags;

    Half(Reservation memory, Batch rows, Matches matches, MatchFlags flags) {
      super(memory, rows);
      this.matches = matches;
      this.flags = flags;
    }
  }

  private final JoinProbe join;
  private final JoinLayout layout;
  private final int worker;
  private final OperatorContext context;
  private final int pairsPerStep;
  private final Codes codes;
  private final long[] ranges;
  private final Matches matches;
  private final Pairs pairs;
  private final PairTest test;
  private final JoinOutput output;
  private final @Nullable MatchObserver observer;

  private State state = State.IDLE;
  private Batch input = new Batch(0);
  private MatchFlags flags;

  /** How many candidates each row tries in this pass. It grows, if one match is enough. */
  private int quota;

  ProbeTask(JoinProbe join, int worker, OperatorContext context, @Nullable MatchObserver observer) {
    this.join = join;
    this.layout = join.build().layout();
    this.worker = worker;
    this.context = context;
    this.observer = observer;
    int rows = context.batchRows();
    Expr condition = layout.node.condition();
    pairsPerStep = context.rowsPerStep(condition == null ? 0 : Exprs.cost(condition));
    codes = new Codes(rows);
    ranges = new long[rows];
    matches = new Matches(rows);
    pairs = new Pairs(rows);
    flags = new MatchFlags(layout.tracksProbe() ? rows : 0);
    test = new PairTest(layout, context);
    output = new JoinOutput(layout, context.memory(), rows);
  }

  @Override
  public void accept(Batch rows) {
    input = rows;
    state = State.LOOK_UP;
    quota = layout.needsFirstMatchOnly() ? 1 : Integer.MAX_VALUE;
  }

  @Override
  public boolean isBusy() {
    return state != State.IDLE;
  }

  @Override
  public @Nullable Batch step() {
    JoinTable table = join.table();
    if (table == null) {
      Objects.requireNonNull(join.rounds()).defer(worker, input);
      state = State.IDLE;
      return null;
    }
    if (state == State.LOOK_UP) {
      lookUp(table);
    }
    return switch (state) {
      case EXPAND -> expand(table);
      case CONCLUDE -> conclude();
      default -> null;
    };
  }

  @Override
  public @Nullable ActivationBuffer split() {
    if (state != State.EXPAND || matches.pairs < 2L * pairsPerStep) {
      return null;
    }
    if (layout.needsFirstMatchOnly()) {
      // Most rows are settled by their first few candidates, so the pairs overstate the work.
      if (quota < pairsPerStep / matches.size) {
        return null;
      }
      startNextPass();
      if (state != State.EXPAND || matches.pairs < 2) {
        return null;
      }
    }
    return new Half(context.memory(), input, matches.split(), flags.forOneMoreHalf());
  }

  @Override
  public void resume(ActivationBuffer activation) {
    accept(activation.rows());
    if (activation instanceof Half half) {
      matches.reset(half.matches);
      flags = half.flags;
      state = State.EXPAND;
    }
  }

  private void lookUp(JoinTable table) {
    Batch keys = input.select(layout.probeKeys);
    table.lookup(keys, codes, ranges);
    matches.reset(ranges, input.rows());
    if (observer != null && layout.emitsPairs()) {
      observer.matched(keys, matches.rows, matches.lengths, matches.size);
    }
    flags = flags.renewed();
    if (input.width() > layout.probeWidth) {
      flags.restore(input.column(layout.probeWidth), input.rows());
    }
    if (!test.isNeeded(table)) {
      recordAllCandidates(table);
    }
    continueOrConclude();
  }

  /** Every candidate is a match, so what matched is known without forming a pair. */
  private void recordAllCandidates(JoinTable table) {
    for (int i = 0; layout.tracksProbe() && i < matches.size; i++) {
      flags.matched[matches.rows[i]] = 1;
    }
    for (int i = 0; layout.tracksBuild() && i < matches.size; i++) {
      long matched = table.matched() + matches.starts[i];
      // Whoever set the first flag of a range sets them all.
      int unset = Memory.getByte(matched) == 0 ? matches.lengths[i] : 0;
      for (int row = 0; row < unset; row++) {
        Memory.putByte(matched + row, (byte) 1);
      }
    }
    if (!layout.emitsPairs()) {
      matches.clear();
    }
  }

  private @Nullable Batch expand(JoinTable table) {
    pairs.take(matches, pairsPerStep, quota);
    if (test.isNeeded(table)) {
      test.apply(pairs, input, table, flags);
      recordPairs(table);
    }
    if (layout.needsFirstMatchOnly() && matches.next == matches.size) {
      startNextPass();
    } else {
      continueOrConclude();
    }
    return layout.emitsPairs() && pairs.size() > 0
        ? output.ofPairs(pairs, input, table.columns())
        : null;
  }

  private void recordPairs(JoinTable table) {
    if (layout.tracksProbe()) {
      int[] rows = pairs.probeRows();
      for (int i = 0; i < pairs.size(); i++) {
        flags.matched[rows[i]] = 1;
      }
    }
    if (layout.tracksBuild()) {
      int[] rows = pairs.buildRows();
      for (int i = 0; i < pairs.size(); i++) {
        // Reading first keeps workers from taking the cache line from each other for nothing.
        if (Memory.getByte(table.matched() + rows[i]) == 0) {
          Memory.putByte(table.matched() + rows[i], (byte) 1);
        }
      }
    }
  }

  private void startNextPass() {
    matches.rewind(flags.matched);
    quota = Math.min(4 * quota, pairsPerStep);
    continueOrConclude();
  }

  private void continueOrConclude() {
    if (matches.pairs > 0) {
      state = State.EXPAND;
    } else {
      state = layout.tracksProbe() ? State.CONCLUDE : State.IDLE;
    }
  }

  private @Nullable Batch conclude() {
    state = State.IDLE;
    if (!flags.finishHalf()) {
      return null;
    }
    SpilledRounds rounds = join.rounds();
    if (rounds != null && rounds.hasMoreSlices()) {
      carry(rounds);
      return null;
    }
    if (layout.node.kind() == JoinKind.MARK) {
      markNullKeys();
      return output.ofMarks(input, flags);
    }
    int[] rows = codes.pending;
    int unwanted = layout.keepsUnmatchedProbe() ? 1 : 0;
    int count = 0;
    for (int row = 0; row < input.rows(); row++) {
      rows[count] = row;
      count += flags.matched[row] ^ unwanted;
    }
    return count == 0 ? null : output.ofProbe(input, rows, count);
  }

  /** {@code x IN (...)} is unknown if the list has a NULL, or x is NULL and the list has rows. */
  private void markNullKeys() {
    if (layout.isNullAware() && join.build().hasRows()) {
      Vector key = input.column(layout.probeKeys[0]);
      boolean always = join.build().hasNullKey();
      for (int row = 0; row < input.rows(); row++) {
        flags.unknown[row] = (byte) (always || key.isNull(row) ? 1 : 0);
      }
    }
  }

  private void carry(SpilledRounds rounds) {
    try (VectorBuffer saved = new VectorBuffer(context.memory(), Type.TINYINT, input.rows())) {
      Vector[] columns = new Vector[layout.probeWidth + 1];
      Arrays.setAll(
          columns, c -> c < layout.probeWidth ? input.column(c) : flags.save(saved, input.rows()));
      rounds.carry(new Batch(input.rows(), columns));
    }
  }
}

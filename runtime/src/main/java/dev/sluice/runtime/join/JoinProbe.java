package dev.sluice.runtime.join;

import dev.sluice.runtime.operator.Operator;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.OperatorTask;
import dev.sluice.runtime.operator.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The probe side of a join, as far as workers share it. With no keys it is a nested-loop join. */
public final class JoinProbe implements Operator {
  private final JoinBuild build;
  private final JoinLayout layout;
  private final OperatorContext context;
  private final @Nullable JoinTable inMemory;
  private final @Nullable SpilledRounds rounds;
  private final List<HotKeys> hotKeys = new CopyOnWriteArrayList<>();
  private boolean finished;

  public JoinProbe(JoinBuild build, OperatorContext context) {
    this.build = build;
    this.layout = build.layout();
    this.context = context;
    this.inMemory = build.table();
    Buckets spilled = build.spilled();
    this.rounds = spilled == null ? null : new SpilledRounds(layout, spilled, context);
  }

  @Override
  public OperatorTask newTask(int worker) {
    HotKeys hot = context.profiling() && layout.keyCount() > 0 ? new HotKeys() : null;
    if (hot != null) {
      hotKeys.add(hot);
    }
    return newTask(worker, hot);
  }

  /** A task that tells an observer what its lookups find, if the join puts out pairs. */
  public OperatorTask newTask(int worker, @Nullable MatchObserver observer) {
    return new ProbeTask(this, worker, context, observer);
  }

  @Override
  public @Nullable Phase nextPhase() {
    if (rounds != null) {
      return rounds.nextPhase();
    }
    if (finished) {
      return null;
    }
    finished = true;
    return BuildSideRows.phase(layout, Objects.requireNonNull(inMemory), context, context.memory());
  }

  @Override
  public Demand demand() {
    boolean futile = inMemory != null && inMemory.rows() == 0 && !layout.keepsUnmatchedProbe();
    return futile ? Demand.SATISFIED : Demand.OPEN;
  }

  @Override
  public List<String> details() {
    List<String> details = new ArrayList<>(HotKeys.describe(hotKeys));
    if (rounds != null) {
      details.add(rounds.describe());
    }
    return details;
  }

  JoinBuild build() {
    return build;
  }

  /** The table to probe now, or null if probe rows are to be deferred. */
  @Nullable JoinTable table() {
    return rounds == null ? inMemory : rounds.table();
  }

  @Nullable SpilledRounds rounds() {
    return rounds;
  }
}

package dev.sluice.runtime.operator;

import org.jspecify.annotations.Nullable;

/** An operator that has no input, and puts out the rows of a source. */
public final class Emitter implements Operator {
  private final PhaseList phases = new PhaseList();

  public Emitter(Source source) {
    phases.add(() -> new Phase.Emit(source));
  }

  @Override
  public OperatorTask newTask(int worker) {
    throw new IllegalStateException("An emitter takes no input");
  }

  @Override
  public @Nullable Phase nextPhase() {
    return phases.next();
  }
}

package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Batch;

/** Compiled expressions that make one batch of another. It serves one worker. */
public interface Projector {
  /** One column for each expression: valid until the next call, and only while the input is. */
  Batch project(Batch input);
}

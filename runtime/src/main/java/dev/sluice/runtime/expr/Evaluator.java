package dev.sluice.runtime.expr;

import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Vector;

/** A compiled expression. It has buffers of its own, so it serves one worker. */
public interface Evaluator {
  /** The value for each row: valid until the next call, and only while the input is. */
  Vector evaluate(Batch input);
}

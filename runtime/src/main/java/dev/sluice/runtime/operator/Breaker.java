package dev.sluice.runtime.operator;

/** An operator that ends one segment and is the source of another, such as a sort. */
public interface Breaker extends Operator {
  /** The result. Called after the last phase, once for each node that reads it. */
  Source output();
}

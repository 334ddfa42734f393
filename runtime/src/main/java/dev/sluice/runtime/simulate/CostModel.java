package dev.sluice.runtime.simulate;

/** What a simulated step costs. */
public interface CostModel {
  /** Runs a step, and returns how long it counts for, in nanoseconds. */
  long time(Runnable step);

  /** What each operation on memory that workers share costs in addition, in nanoseconds. */
  long sharedOperationNanos();

  /**
   * For how long a worker may take steps that no other can see before the others have their turn.
   * Taking turns at every step would make each find the cache full of the others' batches, which on
   * a core of its own it would not. The price is that it notices an idle worker this much later.
   */
  default long runAheadNanos() {
    return 0;
  }

  /** Each step costs the time that it takes, and sharing what it takes on this machine. */
  static CostModel measured() {
    return measured(SharingCost.nanos());
  }

  /** Each step costs the time that it takes. */
  static CostModel measured(long sharedOperationNanos) {
    return new CostModel() {
      @Override
      public long time(Runnable step) {
        long start = System.nanoTime();
        step.run();
        return System.nanoTime() - start;
      }

      @Override
      public long sharedOperationNanos() {
        return sharedOperationNanos;
      }

      @Override
      public long runAheadNanos() {
        return 40_000;
      }
    };
  }
}

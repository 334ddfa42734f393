package dev.sluice.runtime.vector;

/**
 * Estimates how many distinct hashes it was shown (HyperLogLog), with a standard error of 1.04 over
 * the root of its register count.
 */
public final class DistinctSketch {
  private final int bits;
  private final byte[] registers;

  /** A sketch of 2<sup>bits</sup> one-byte registers. */
  public DistinctSketch(int bits) {
    this.bits = bits;
    this.registers = new byte[1 << bits];
  }

  public void add(long[] hashes, int count) {
    for (int i = 0; i < count; i++) {
      int register = (int) hashes[i] & (registers.length - 1);
      int rank = Long.numberOfLeadingZeros(hashes[i] | (1L << bits)) + 1;
      if (rank > registers[register]) {
        registers[register] = (byte) rank;
      }
    }
  }

  public void merge(DistinctSketch other) {
    for (int i = 0; i < registers.length; i++) {
      registers[i] = (byte) Math.max(registers[i], other.registers[i]);
    }
  }

  public long estimate() {
    double size = registers.length;
    double sum = 0;
    int empty = 0;
    for (byte rank : registers) {
      sum += Double.longBitsToDouble((1023L - rank) << 52);
      empty += rank == 0 ? 1 : 0;
    }
    double raw = 0.7213 / (1 + 1.079 / size) * size * size / sum;
    // While many registers are empty, their share is the better guide.
    return Math.round(raw <= 2.5 * size && empty > 0 ? size * Math.log(size / empty) : raw);
  }
}

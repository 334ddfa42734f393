package dev.sluice.formats.decode;

/**
 * The arrays that bytes pass through between a file, a codec and native memory. Each thread keeps
 * its own, because a fresh array for every page costs as much as decompressing it.
 */
public enum Scratch {
  /** For bytes as the file has them. */
  STORED,
  /** For decompressed bytes. */
  EXPANDED;

  /** Larger arrays are left to the collector. */
  static final int LARGEST_KEPT = 8 << 20;

  private final ThreadLocal<byte[]> kept = ThreadLocal.withInitial(() -> new byte[0]);

  /** An array of at least that length, which is the caller's until its thread asks again. */
  public byte[] get(int length) {
    if (length > LARGEST_KEPT) {
      return new byte[length];
    }
    if (kept.get().length < length) {
      kept.set(new byte[Math.min(LARGEST_KEPT, length + length / 2)]);
    }
    return kept.get();
  }
}

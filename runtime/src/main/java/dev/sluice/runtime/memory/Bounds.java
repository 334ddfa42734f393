package dev.sluice.runtime.memory;

import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** The live blocks, known only while assertions are on, for {@link Memory} to check against. */
final class Bounds {
  private static final ConcurrentSkipListMap<Long, Block> LIVE = new ConcurrentSkipListMap<>();

  /** The block last seen near an address. Racy on purpose: an entry is verified before use. */
  private static final @Nullable Block[] RECENT = new Block[1 << 14];

  private Bounds() {}

  static boolean add(Block block) {
    return LIVE.put(block.address(), block) == null;
  }

  static boolean remove(Block block) {
    return LIVE.remove(block.address(), block);
  }

  static boolean readable(long address, long bytes) {
    return check(address, bytes, Block.SLACK);
  }

  static boolean writable(long address, long bytes) {
    return check(address, bytes, 0);
  }

  private static boolean check(long address, long bytes, int slack) {
    int slot = (int) (address >>> 7) & (RECENT.length - 1);
    Block recent = RECENT[slot];
    if (bytes == 0 || (recent != null && recent.covers(address, bytes, slack))) {
      return true;
    }
    Map.Entry<Long, Block> nearest = LIVE.floorEntry(address);
    if (nearest == null || !nearest.getValue().covers(address, bytes, slack)) {
      throw new AssertionError("%d bytes at %x are in no live block".formatted(bytes, address));
    }
    RECENT[slot] = nearest.getValue();
    return true;
  }
}

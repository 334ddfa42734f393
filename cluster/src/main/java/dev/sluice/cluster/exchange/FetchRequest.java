package dev.sluice.cluster.exchange;

import dev.sluice.cluster.balance.SlotRange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The rows that one node asks of another.
 *
 * @param relocated whether they are to come from the store that a first move of the rows made
 */
public record FetchRequest(UUID query, int stage, boolean relocated, List<SlotRange> ranges) {
  byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(21 + 12 * ranges.size());
    bytes.putLong(query.getMostSignificantBits()).putLong(query.getLeastSignificantBits());
    bytes.putInt(stage).put((byte) (relocated ? 1 : 0));
    ranges.forEach(p -> bytes.putInt(p.bucket()).putInt(p.from()).putInt(p.to()));
    return bytes.array();
  }

  static FetchRequest of(byte[] ticket) {
    ByteBuffer bytes = ByteBuffer.wrap(ticket);
    UUID query = new UUID(bytes.getLong(), bytes.getLong());
    int stage = bytes.getInt();
    boolean relocated = bytes.get() != 0;
    List<SlotRange> ranges = new ArrayList<>();
    while (bytes.hasRemaining()) {
      ranges.add(new SlotRange(bytes.getInt(), bytes.getInt(), bytes.getInt()));
    }
    return new FetchRequest(query, stage, relocated, ranges);
  }
}

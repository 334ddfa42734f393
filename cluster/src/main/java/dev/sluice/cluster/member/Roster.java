package dev.sluice.cluster.member;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The nodes at one moment, in an order that all agree on.
 *
 * @param owners for each of Ignite's partitions, the position of the node that owns it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Roster(List<Peer> peers, int[] owners) {
  public static final int PARTITIONS = 1024;

  public int size() {
    return peers.size();
  }

  public BitSet partitionsOf(int node) {
    BitSet owned = new BitSet();
    IntStream.range(0, owners.length).filter(p -> owners[p] == node).forEach(owned::set);
    return owned;
  }
}

package dev.sluice.cluster.member;

import java.util.Arrays;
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

  /**
   * Ignite's hashing leaves one node a few percent more than another, and every stage waits for
   * that one. So each keeps only its fair number of partitions, and the others get the rest.
   */
  static Roster even(List<Peer> peers, int[] preferred) {
    int[] room = new int[peers.size()];
    Arrays.setAll(room, node -> (preferred.length + node) / room.length);
    int[] owners = new int[preferred.length];
    for (int p = 0; p < owners.length; p++) {
      owners[p] = room[preferred[p]]-- > 0 ? preferred[p] : -1;
    }
    for (int p = 0, node = 0; p < owners.length; p++) {
      while (owners[p] < 0) {
        if (room[node]-- > 0) {
          owners[p] = node;
        } else {
          node++;
        }
      }
    }
    return new Roster(peers, owners);
  }

  public int size() {
    return peers.size();
  }

  public BitSet partitionsOf(int node) {
    BitSet owned = new BitSet();
    IntStream.range(0, owners.length).filter(p -> owners[p] == node).forEach(owned::set);
    return owned;
  }
}

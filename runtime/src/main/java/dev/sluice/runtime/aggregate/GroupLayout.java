package dev.sluice.runtime.aggregate;

import dev.sluice.runtime.accumulator.AggregateSet;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The shape of a group, as an entry of a {@link GroupTable} and as a row of a batch.
 *
 * <pre>
 * entry:  [ a word for each key | the words of the state | a NULL flag for each key, padded ]
 * row:    [ a column for each key | a column for each word of the state ]
 * </pre>
 */
final class GroupLayout {
  private final List<Type> keyTypes;
  private final AggregateSet aggregates;
  private final List<Type> rowTypes;
  private final int[] keyColumns;
  private final int[] stateColumns;
  private final long[] initialState;

  GroupLayout(List<Type> keyTypes, AggregateSet aggregates) {
    this.keyTypes = keyTypes;
    this.aggregates = aggregates;
    rowTypes = Stream.concat(keyTypes.stream(), aggregates.stateTypes().stream()).toList();
    keyColumns = IntStream.range(0, keyTypes.size()).toArray();
    stateColumns = IntStream.range(keyTypes.size(), rowTypes.size()).toArray();
    initialState = aggregates.initialState();
  }

  List<Type> keyTypes() {
    return keyTypes;
  }

  AggregateSet aggregates() {
    return aggregates;
  }

  List<Type> rowTypes() {
    return rowTypes;
  }

  int entryBytes() {
    return 8 * (rowTypes.size() + keyTypes.size() / 8 + 1);
  }

  /** Where in an entry the NULL flags start. */
  int flagsOffset() {
    return 8 * rowTypes.size();
  }

  /** What a word of an entry holds before any key or row is put in. */
  long initialWord(int word) {
    int inState = word - keyTypes.size();
    return inState >= 0 && inState < initialState.length ? initialState[inState] : 0;
  }

  Batch keysOf(Batch rows) {
    return rows.select(keyColumns);
  }

  Batch statesOf(Batch rows) {
    return rows.select(stateColumns);
  }
}

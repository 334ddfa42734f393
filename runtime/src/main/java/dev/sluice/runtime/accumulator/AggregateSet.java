package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.accumulator.CallPlan.Part;
import dev.sluice.runtime.plan.AggregateCall;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.VectorBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Some aggregate calls, computed together in one state of a fixed number of words. A state lives in
 * memory while rows are added to it, and travels as a row of a batch with a column for each word.
 * This class holds no state itself, so all workers share it.
 */
public final class AggregateSet {
  /** A part, with the columns that it reads from the input and those that it has in a state. */
  private record Slot(Accumulator accumulator, int[] arguments, int filter, int[] words) {}

  private record Result(Finisher finisher, int[] words) {}

  private final List<Slot> slots = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();
  private final List<Type> stateTypes = new ArrayList<>();
  private final List<Type> resultTypes;

  /** Prepares calls, none of them holistic, over an input with these types. */
  public AggregateSet(List<AggregateCall> calls, List<Type> input) {
    resultTypes = calls.stream().map(AggregateCall::type).toList();
    Map<Part, Slot> shared = new HashMap<>();
    for (AggregateCall call : calls) {
      CallPlan plan = CallPlan.of(call, input);
      int[] words =
          plan.parts().stream()
              .flatMapToInt(part -> Arrays.stream(shared.computeIfAbsent(part, this::place).words))
              .toArray();
      results.add(new Result(plan.finisher(), words));
    }
  }

  /** The type of each word of a state. */
  public List<Type> stateTypes() {
    return Collections.unmodifiableList(stateTypes);
  }

  public List<Type> resultTypes() {
    return resultTypes;
  }

  /** The words of a state that has seen no row. */
  public long[] initialState() {
    long[] state = new long[stateTypes.size()];
    for (Slot slot : slots) {
      for (int word : slot.words) {
        state[word] = slot.accumulator.initialWord();
      }
    }
    return state;
  }

  /** Adds each row of the input to its target. */
  public void add(Batch input, StateAddresses targets, FilterMask mask) {
    for (Slot slot : slots) {
      slot.accumulator.add(arguments(slot, input, mask), targets.skip(slot.words[0]));
    }
  }

  /** As {@link #add}, where all rows have the same target. */
  public void addToOne(Batch input, StateAddresses targets, FilterMask mask) {
    for (Slot slot : slots) {
      slot.accumulator.addToOne(arguments(slot, input, mask), targets.skip(slot.words[0]));
    }
  }

  /** Merges each row of states into its target. */
  public void merge(Batch states, StateAddresses targets) {
    for (Slot slot : slots) {
      slot.accumulator.merge(states.select(slot.words), targets.skip(slot.words[0]));
    }
  }

  /** Writes one call's result for each row of states. It may refer to the states' heap values. */
  public void finish(int call, Batch states, VectorBuffer out) {
    Result result = results.get(call);
    result.finisher.finish(states.select(result.words), out);
  }

  private Slot place(Part part) {
    int first = stateTypes.size();
    stateTypes.addAll(part.accumulator().stateTypes());
    int[] arguments = part.arguments().stream().mapToInt(Integer::intValue).toArray();
    int[] words = IntStream.range(first, stateTypes.size()).toArray();
    Slot slot = new Slot(part.accumulator(), arguments, part.filter(), words);
    slots.add(slot);
    return slot;
  }

  private static Batch arguments(Slot slot, Batch input, FilterMask mask) {
    Batch arguments = input.select(slot.arguments);
    return slot.filter < 0 ? arguments : mask.apply(arguments, input.column(slot.filter));
  }
}

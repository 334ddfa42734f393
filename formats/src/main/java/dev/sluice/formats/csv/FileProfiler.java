package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import dev.sluice.runtime.vector.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Profiles all rows after the first, in ranges of bytes that workers take independently.
 *
 * <p>A worker cannot know whether a line end near the start of its range lies inside quotes. So it
 * guesses that the first line from which rows make sense starts a row. Afterwards the guesses are
 * checked: a range must start where the one before it ended. One that does not is read again from
 * there. The first range's start is certain, so by induction all are, however the guesses fell.
 */
final class FileProfiler {
  private static final int MAX_GUESSES = 200;

  /** A wrong guess may take a closing quote for an opening one; this bounds what that costs. */
  private static final int MAX_GUESSED_ROW_BYTES = 1 << 20;

  private static final long GUESS = -1;

  /** An attempt to read a range from a given start, or from a guessed one. */
  private static final class Attempt {
    final int range;
    final long start;
    @Nullable RangeProfile profile;
    @Nullable MalformedRow fault;

    Attempt(int range, long start) {
      this.range = range;
      this.start = start;
    }

    boolean startedAt(long offset) {
      return start == offset || (profile != null && profile.start() == offset);
    }
  }

  private final CsvLayout layout;
  private final Reservation memory;
  private final long rangeBytes;
  private final Attempt[] attempts;

  FileProfiler(CsvLayout layout, long rangeBytes, Reservation memory) {
    this.layout = layout;
    this.memory = memory;
    this.rangeBytes = rangeBytes;
    long bytes = layout.input().isSeekable() ? layout.input().seekableBytes() : 0;
    this.attempts = new Attempt[(int) Math.max(1, (bytes - layout.secondRow()) / rangeBytes)];
    Arrays.setAll(attempts, range -> new Attempt(range, range == 0 ? layout.secondRow() : GUESS));
  }

  /** The profiles of the ranges, in order. */
  List<RangeProfile> run(Consumer<Source> workers) {
    for (List<Attempt> due = List.of(attempts); !due.isEmpty(); due = retries()) {
      workers.accept(source(due));
    }
    return Arrays.stream(attempts).map(attempt -> Objects.requireNonNull(attempt.profile)).toList();
  }

  /** Checks the starts, and reports a fault if it lies in a range whose start is certain. */
  private List<Attempt> retries() {
    List<Attempt> retries = new ArrayList<>();
    long expected = layout.secondRow();
    for (Attempt attempt : List.of(attempts)) {
      if (expected != GUESS && !attempt.startedAt(expected)) {
        attempts[attempt.range] = new Attempt(attempt.range, expected);
        retries.add(attempts[attempt.range]);
        expected = GUESS;
      } else if (attempt.fault != null && retries.isEmpty()) {
        throw attempt.fault;
      } else {
        expected = attempt.profile == null ? GUESS : attempt.profile.end();
      }
    }
    return retries;
  }

  private Source source(List<Attempt> due) {
    return new Source() {
      @Override
      public int triggerCount() {
        return due.size();
      }

      @Override
      public SourceTask newTask(int worker) {
        return new Task(due);
      }
    };
  }

  private long boundary(int range) {
    return range == attempts.length ? Long.MAX_VALUE : layout.secondRow() + range * rangeBytes;
  }

  /** A range that a worker is in the middle of. */
  private record Reading(Attempt attempt, RowScanner scanner, RangeProfile profile, int guesses) {}

  private final class Task implements SourceTask {
    private final List<Attempt> due;
    private final FieldParsers parsers = layout.newParsers();
    private @Nullable Reading reading;

    Task(List<Attempt> due) {
      this.due = due;
    }

    @Override
    public @Nullable Batch step(Triggers triggers) {
      Reading current = reading;
      if (current == null) {
        Attempt next = due.get(triggers.next());
        current = begin(next, next.start == GUESS ? boundary(next.range) - 1 : next.start, 1);
      }
      Attempt attempt = current.attempt();
      try {
        if (!current.profile().addRows(current.scanner(), parsers)) {
          attempt.profile = current.profile();
          close();
        }
      } catch (MalformedRow fault) {
        close();
        attempt.fault = fault;
        boolean atOnce = current.profile().rows() == 0;
        if (attempt.start == GUESS && atOnce && current.guesses() < MAX_GUESSES) {
          attempt.fault = null;
          begin(attempt, current.profile().start(), current.guesses() + 1);
        }
      }
      return null;
    }

    @Override
    public boolean isBusy() {
      return reading != null;
    }

    @Override
    public void close() {
      Reading current = reading;
      reading = null;
      if (current != null) {
        current.scanner().close();
      }
    }

    /** Starts at the offset if the attempt's start is given, and otherwise on the line after it. */
    private Reading begin(Attempt attempt, long offset, int guesses) {
      RowScanner scanner = layout.scanner(offset, boundary(attempt.range + 1), memory);
      try {
        if (attempt.start == GUESS) {
          scanner.limitRowsTo(MAX_GUESSED_ROW_BYTES);
          scanner.skipLine();
        }
      } catch (RuntimeException e) {
        scanner.close();
        throw e;
      }
      reading = new Reading(attempt, scanner, new RangeProfile(layout, scanner.offset()), guesses);
      return reading;
    }
  }
}

package dev.sluice.formats.catalog;

import dev.sluice.runtime.operator.Source;
import dev.sluice.runtime.operator.SourceTask;
import dev.sluice.runtime.operator.Triggers;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * How one statement may look at files.
 *
 * @param confined whether it must stay inside the catalog's folder, links included
 * @param workers runs a source to its end, on as many threads as it has
 * @param checkCancelled polled while another statement is opening the same files
 */
public record FileAccess(boolean confined, Consumer<Source> workers, Runnable checkCancelled) {
  /** Any file that the process may read, on the calling thread. */
  public static final FileAccess LOCAL = new FileAccess(false, FileAccess::runHere);

  /** For a caller that cannot be cancelled. */
  public FileAccess(boolean confined, Consumer<Source> workers) {
    this(confined, workers, () -> {});
  }

  private static void runHere(Source source) {
    PrimitiveIterator.OfInt numbers = IntStream.range(0, source.triggerCount()).iterator();
    Triggers triggers =
        new Triggers() {
          @Override
          public boolean hasNext() {
            return numbers.hasNext();
          }

          @Override
          public int next() {
            return numbers.nextInt();
          }
        };
    try (SourceTask task = source.newTask(0)) {
      while (task.isBusy() || triggers.hasNext()) {
        task.step(triggers);
      }
    }
  }
}

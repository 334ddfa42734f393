package dev.sluice.cluster.node;

import dev.sluice.runtime.error.SluiceException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Waits for futures, and throws what they failed with rather than a wrapper. */
public final class Waiting {
  private Waiting() {}

  public static <T> T forOne(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw cause(e);
    }
  }

  /** Waits for all to end even if one fails, so that none outlives what it uses. */
  public static <T> List<T> forAll(List<CompletableFuture<T>> futures) {
    forOne(CompletableFuture.allOf(futures.toArray(CompletableFuture[]::new)));
    return futures.stream().map(CompletableFuture::join).toList();
  }

  public static SluiceException cause(Throwable failure) {
    Throwable inner = failure instanceof CompletionException ? failure.getCause() : null;
    return SluiceException.from(inner != null ? inner : failure);
  }
}

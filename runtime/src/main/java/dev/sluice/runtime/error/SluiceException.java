package dev.sluice.runtime.error;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show to the user as it is. */
public class SluiceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;

  public SluiceException(ErrorCode code, String message) {
    this(code, message, null);
  }

  public SluiceException(ErrorCode code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** The failure itself if it is one of ours, otherwise a wrapper that says what kind it is. */
  public static SluiceException from(Throwable failure) {
    if (failure instanceof SluiceException known) {
      return known;
    }
    if (failure instanceof OutOfMemoryError) {
      return new SluiceException(
          ErrorCode.OUT_OF_MEMORY, "The JVM is out of memory: " + failure.getMessage(), failure);
    }
    return new SluiceException(ErrorCode.INTERNAL, "Internal error: " + failure, failure);
  }

  public static SluiceException unsupported(String feature) {
    return new SluiceException(ErrorCode.UNSUPPORTED, "Not supported: " + feature);
  }

  public static SluiceException cancelled() {
    return new SluiceException(ErrorCode.CANCELLED, "Query cancelled");
  }

  public static SluiceException timedOut(Duration timeout) {
    return new SluiceException(
        ErrorCode.TIMEOUT, "Query timed out after %,d ms".formatted(timeout.toMillis()));
  }

  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}

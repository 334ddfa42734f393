package dev.sluice.cli.output;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Standard output cannot be written. */
public final class OutputFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1;

  public OutputFailure(IOException cause) {
    super("Cannot write the output: " + cause.getMessage(), cause);
  }

  /** Whether the reader has had enough, as {@code head} does; that is no error. */
  public boolean isClosedPipe() {
    return String.valueOf(getMessage()).contains("Broken pipe");
  }
}

package dev.sluice.cli;

import dev.sluice.runtime.error.SluiceException;

/** What the command tells its caller when it fails. */
final class ExitStatus {

  /** A statement, a file or a setting is wrong. */
  static final int MISTAKE = 1;

  /** The command line is wrong. */
  static final int USAGE = 2;

  /** Memory, disk or time ran out. */
  static final int RESOURCE = 3;

  /** A fault in Sluice. */
  static final int INTERNAL = 4;

  /** What a shell reports for a program that SIGPIPE ended. */
  static final int CLOSED_PIPE = 141;

  private ExitStatus() {}

  static int of(SluiceException failure) {
    return switch (failure.code().category()) {
      case USER -> MISTAKE;
      case RESOURCE -> RESOURCE;
      case INTERNAL -> INTERNAL;
    };
  }
}

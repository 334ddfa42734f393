package dev.sluice.cli;

import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.OutputFailure;
import dev.sluice.cli.output.Printable;
import dev.sluice.cli.script.ErrorReport;
import dev.sluice.cli.script.Runner;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;

/** Reads the command line, runs the command, and turns any failure into a message and a status. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Console.system(), arguments));
  }

  static int run(Console console, String... arguments) {
    CommandLine command =
        new CommandLine(new QueryCommand(console))
            .addSubcommand(new DemoCommand(console))
            .addSubcommand(new ServeCommand(console))
            .addSubcommand(new SimulateCommand(console))
            .addSubcommand(new PasswordCommand(console))
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
            .setErr(console.err())
            .setParameterExceptionHandler(
                (failure, ignored) -> {
                  console
                      .err()
                      .println("Error: " + Printable.of(String.valueOf(failure.getMessage())));
                  console
                      .err()
                      .println(
                          "Try '"
                              + failure.getCommandLine().getCommandSpec().qualifiedName()
                              + " --help'.");
                  return ExitStatus.USAGE;
                })
            .setExecutionExceptionHandler((failure, ignored, parsed) -> report(console, failure));
    try {
      return command.execute(arguments);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return report(console, e);
    }
  }

  private static int report(Console console, Throwable thrown) {
    if (thrown instanceof OutputFailure output && output.isClosedPipe()) {
      return ExitStatus.CLOSED_PIPE;
    }
    SluiceException failure =
        thrown instanceof OutputFailure
            ? new SluiceException(ErrorCode.IO, String.valueOf(thrown.getMessage()))
            : SluiceException.from(thrown);
    if (!(failure instanceof Runner.Reported)) {
      console.err().println(ErrorReport.of(failure));
    }
    return ExitStatus.of(failure);
  }
}

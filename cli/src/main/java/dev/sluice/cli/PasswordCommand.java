package dev.sluice.cli;

import dev.sluice.cli.output.Console;
import dev.sluice.cli.server.Users;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes a line of a server's users file. */
@Command(
    name = "password",
    description = "Reads a password and prints the user's line for serve --users.")
final class PasswordCommand implements Runnable {
  @Parameters(paramLabel = "NAME", description = "The user's name.")
  private String name = "";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Console console;

  PasswordCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    console.println(Users.line(name, read(console), Users.ITERATIONS));
  }

  /** A line of standard input, which a terminal does not show as it is typed. */
  static String read(Console console) {
    try {
      if (console.inIsTerminal()) {
        console.err().append("Password: ").flush();
        echo("-echo");
      }
      try {
        return Objects.requireNonNullElse(
            new BufferedReader(new InputStreamReader(console.in(), StandardCharsets.UTF_8))
                .readLine(),
            "");
      } finally {
        if (console.inIsTerminal()) {
          echo("echo");
          console.err().println();
        }
      }
    } catch (IOException e) {
      throw new SluiceException(ErrorCode.IO, "Cannot read the password: " + e.getMessage(), e);
    }
  }

  /** Java's own console is not there when the output goes to a file, as this command's does. */
  private static void echo(String mode) throws IOException {
    new ProcessBuilder("stty", mode)
        .redirectInput(ProcessBuilder.Redirect.INHERIT)
        .start()
        .onExit()
        .join();
  }
}

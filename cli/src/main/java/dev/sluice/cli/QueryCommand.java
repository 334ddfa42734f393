package dev.sluice.cli;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.Version;
import dev.sluice.adapter.jdbc.JdbcConnection;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.Format;
import dev.sluice.cli.script.Runner;
import dev.sluice.cli.script.Script;
import dev.sluice.cli.shell.Shell;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command without a subcommand: statements from options, a pipe or the shell. */
@Command(
    name = "sluice",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Runs SQL over a folder of Parquet, CSV and Arrow files. Without -e or -f it reads standard input, and on a terminal opens a shell.")
final class QueryCommand implements Runnable {
  /** One -e or one -f; a group keeps them in the order they were given. */
  static final class Input {
    @Option(names = "-e", paramLabel = "SQL", description = "Run these statements and exit.")
    @Nullable String sql;

    @Option(
        names = "-f",
        paramLabel = "FILE",
        description = "Run the statements in this file and exit.")
    @Nullable Path file;
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "The folder, or a server: jdbc:sluice://HOST:PORT.")
  private String target = "";

  @ArgGroup(multiplicity = "0..*")
  private List<Input> inputs = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), csv, json or spreadsheet.")
  private Format format = Format.TABLE;

  @Mixin private ProfileOption profile = new ProfileOption();

  @Mixin private CommonOptions options = new CommonOptions();

  @Option(names = "--version", description = "Show the version.")
  private boolean version;

  private final Console console;

  QueryCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    if (version) {
      console.println("Sluice " + Version.TEXT);
      return;
    }
    Backend backend = JdbcConnection.connect(withPassword(options.address(target)));
    Runner runner = new Runner(backend, console, format, profile::save);
    Interruption.during(
        runner::cancel,
        () -> {
          try (backend) {
            profile.enableOn(backend);
            run(backend, runner);
          }
        });
  }

  private void run(Backend backend, Runner runner) {
    for (Input input : inputs) {
      if (input.file != null) {
        runner.run(input.file);
      } else {
        runner.run(Script.of(Objects.requireNonNull(input.sql)));
      }
    }
    if (inputs.isEmpty() && console.isInteractive()) {
      Shell.run(backend, runner, console);
    } else if (inputs.isEmpty()) {
      runner.run(
          new Script(
              new BufferedReader(
                  new InputStreamReader(console.in(), StandardCharsets.UTF_8.newDecoder())),
              ""));
    }
  }

  /**
   * A password on the command line would show in the list of processes, so there are other ways.
   */
  private Address withPassword(Address address) {
    if (!address.isServer()
        || address.user().isEmpty()
        || address.properties().containsKey("password")) {
      return address;
    }
    String password = System.getenv("SLUICE_PASSWORD");
    if (password == null && console.isInteractive()) {
      password = PasswordCommand.read(console);
    }
    Map<String, String> properties = new HashMap<>(address.properties());
    properties.put("password", Objects.requireNonNullElse(password, ""));
    return new Address(address.location(), properties);
  }
}

package dev.sluice.cli;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.adapter.session.Access;
import dev.sluice.adapter.session.Session;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.Format;
import dev.sluice.cli.output.Printable;
import dev.sluice.cli.script.Runner;
import dev.sluice.cli.script.Script;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.simulate.Simulation;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows how a query would scale on more cores than the machine has. */
@Command(
    name = "simulate",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Runs a query on simulated workers and reports its speed-up over one.")
final class SimulateCommand implements Runnable {
  private static final int MAX_WORKERS = 1024;

  @Parameters(paramLabel = "DIR", description = "The folder.")
  private String folder = "";

  @Option(
      names = "--workers",
      paramLabel = "N",
      required = true,
      description = "How many workers to simulate.")
  private int workers;

  @Option(
      names = "-e",
      paramLabel = "SQL",
      required = true,
      description = "The query. Any statements before it are run as usual.")
  private String sql = "";

  @Mixin private ProfileOption profile = new ProfileOption();

  @Mixin private CommonOptions options = new CommonOptions();

  private final Console console;

  SimulateCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    CommonOptions.within("--workers", workers, 1, MAX_WORKERS);
    Address address = options.address(folder);
    if (address.isServer()) {
      throw SluiceException.unsupported("simulating on a server");
    }
    List<Script.Piece> statements = Script.of(sql).rest();
    if (statements.isEmpty()) {
      throw new SluiceException(ErrorCode.SYNTAX, "There is no query to simulate");
    }
    try (Session session = Session.open(address.folder(), address.settings(), Access.FULL)) {
      Runner runner = new Runner(new LocalBackend(session), console, Format.TABLE, profile::save);
      statements.subList(0, statements.size() - 1).forEach(runner::run);
      Script.Piece query = statements.get(statements.size() - 1);
      runner.reporting(
          query,
          () -> {
            Simulation simulation = session.simulate(query.text(), workers, profile.isSet());
            profile.save(query.text(), simulation.many());
            console.println(Printable.lines(simulation.report().strip()));
          });
    }
  }
}

package dev.sluice.cli.shell;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.Version;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.OutputFailure;
import dev.sluice.cli.script.Command;
import dev.sluice.cli.script.ErrorReport;
import dev.sluice.cli.script.Runner;
import dev.sluice.cli.script.Script;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import sqlline.AbstractCommandHandler;
import sqlline.BuiltInProperty;
import sqlline.CommandHandler;
import sqlline.DispatchCallback;
import sqlline.SqlLine;

/**
 * The shell. Sqlline supplies the prompt, editing, history and the dispatch of commands. Statements
 * go to a {@link Runner}, so that rows, progress and errors look the same as they do from a script.
 */
public final class Shell extends SqlLine {
  private static final String SQL_COMMAND = "sql";

  private final Backend backend;
  private final Runner runner;
  private final Console console;

  private Shell(Backend backend, Runner runner, Console console) {
    this.backend = backend;
    this.runner = runner;
    this.console = console;
  }

  /** Reads and runs statements until the user leaves. */
  public static void run(Backend backend, Runner runner, Console console) {
    // The history and options are Sluice's own, not those of the user's other sqllines.
    String state =
        System.getenv()
            .getOrDefault("XDG_STATE_HOME", System.getProperty("user.home") + "/.local/state");
    System.setProperty(SQLLINE_BASE_DIR, Path.of(state, "sluice").toString());
    Shell shell = new Shell(backend, runner, console);
    shell.getOpts().set(BuiltInProperty.PROMPT, "sluice> ");
    shell.getOpts().set(BuiltInProperty.AUTO_PAIRING, false);
    shell.getOpts().set(BuiltInProperty.SILENT, true);
    shell.updateCommandHandlers(shell.handlers());
    console
        .err()
        .println("Sluice " + Version.TEXT + ". End a statement with ; and type !help for more.");
    try {
      shell.begin(new String[0], null, true);
    } catch (IOException e) {
      throw new SluiceException(ErrorCode.IO, "Cannot use the terminal: " + e.getMessage(), e);
    }
  }

  @Override
  public LineReader getConsoleReader(@Nullable InputStream in, History history) throws IOException {
    LineReaderImpl reader = (LineReaderImpl) super.getConsoleReader(in, history);
    reader.setParser(new StatementParser());
    reader.setCompleter(new NameCompleter(backend));
    reader.setHistory(history);
    reader.setOpt(LineReader.Option.CASE_INSENSITIVE);
    reader.setOpt(LineReader.Option.AUTO_LIST);
    reader.setVariable(LineReader.SECONDARY_PROMPT_PATTERN, "   ...> ");
    // Between reads, which have a handler of their own, Ctrl-C means the running statement.
    reader.getTerminal().handle(Terminal.Signal.INT, signal -> runner.cancel());
    reader.getTerminal().handle(Terminal.Signal.TSTP, Terminal.SignalHandler.SIG_DFL);
    reader.getTerminal().handle(Terminal.Signal.QUIT, Terminal.SignalHandler.SIG_DFL);
    return markingSql(reader);
  }

  @Override
  public void handleException(Throwable failure) {
    if (!(failure instanceof Runner.Reported)) {
      console.err().println(ErrorReport.of(SluiceException.from(failure)));
    }
    // With the terminal gone, the next prompt could only fail again.
    setExit(failure instanceof OutputFailure || failure instanceof IOError);
  }

  /** Sqlline would run a bare statement itself; as {@code !sql ...} it comes to our handler. */
  private static LineReader markingSql(LineReader reader) {
    return (LineReader)
        Proxy.newProxyInstance(
            Shell.class.getClassLoader(),
            new Class<?>[] {LineReader.class},
            (proxy, method, arguments) -> {
              try {
                Object result = method.invoke(reader, arguments);
                boolean sql =
                    method.getName().equals("readLine")
                        && result instanceof String line
                        && !StatementParser.isCommand(line);
                return sql ? COMMAND_PREFIX + SQL_COMMAND + " " + result : result;
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            });
  }

  private List<CommandHandler> handlers() {
    List<CommandHandler> handlers = new ArrayList<>();
    getCommandHandlers().stream()
        .filter(stock -> stock.getName().equals("history"))
        .forEach(handlers::add);
    handlers.add(
        handler(
            List.of(SQL_COMMAND), line -> runner.run(Script.of(line.replaceFirst("^\\S+ ?", "")))));
    handlers.add(handler(List.of("help", "?"), line -> help()));
    for (Command command : Command.values()) {
      handlers.add(handler(command.names(), line -> runner.run(Script.of(COMMAND_PREFIX + line))));
    }
    return handlers;
  }

  private CommandHandler handler(List<String> names, Consumer<String> action) {
    return new AbstractCommandHandler(this, names.toArray(String[]::new), "", List.of()) {
      @Override
      public void execute(String line, DispatchCallback callback) {
        action.accept(line);
        callback.setToSuccess();
        setExit(runner.hasQuit());
      }
    };
  }

  private void help() {
    output("End a statement with a semicolon. Tab completes names; Ctrl-C cancels a query.");
    output("%-22s%s".formatted("!history", "List earlier statements; Ctrl-R searches them"));
    for (Command command : Command.values()) {
      output("%-22s%s".formatted(command.usage(), command.help()));
    }
  }
}

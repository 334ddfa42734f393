package dev.sluice.cli.script;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.List;

/** The commands that the shell and scripts know besides SQL. Each starts with {@code !}. */
public enum Command {
  TABLES("", "List the tables and views", "tables"),
  DESCRIBE("TABLE", "List a table's columns", "describe", "columns"),
  OUTPUT_FORMAT("FORMAT", "Write rows as table, csv, json or spreadsheet", "outputformat"),
  RUN("FILE", "Run the statements in a file", "run"),
  QUIT("", "Leave", "quit", "exit");

  private final String argument;
  private final String help;
  private final String names;

  Command(String argument, String help, String... names) {
    this.argument = argument;
    this.help = help;
    this.names = String.join(" ", names);
  }

  /** The command whose name starts with these letters. */
  static Command named(String start) {
    for (Command command : values()) {
      if (!start.isEmpty() && command.names().stream().anyMatch(name -> name.startsWith(start))) {
        return command;
      }
    }
    throw new SluiceException(ErrorCode.SYNTAX, "Unknown command !" + start);
  }

  public List<String> names() {
    return List.of(names.split(" "));
  }

  public String usage() {
    return ("!" + names().get(0) + " " + argument).strip();
  }

  public String help() {
    return help;
  }

  void check(String given) {
    if (given.isEmpty() != argument.isEmpty()) {
      throw new SluiceException(ErrorCode.SYNTAX, "Usage: " + usage());
    }
  }
}

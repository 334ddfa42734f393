package dev.sluice.cli.shell;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.cli.output.Printable;
import dev.sluice.cli.script.Command;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes commands, tables, columns, functions and the commonest keywords. */
record NameCompleter(Backend backend) implements Completer {
  private static final List<String> KEYWORDS =
      List.of(
          """
      ANALYZE BETWEEN COPY CREATE DESCRIBE DISTINCT EXCEPT EXISTS EXPLAIN FROM GROUP HAVING INSERT \
      INTERSECT JOIN LIMIT ORDER PARTITION SELECT SHOW TABLE UNION VALUES WHERE WITH"""
              .split(" "));

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String typed = line.word();
    String before = line.line().substring(0, line.cursor() - typed.length());
    try {
      names(line.line(), before, typed)
          .distinct()
          .filter(name -> name.regionMatches(true, 0, typed, 0, typed.length()))
          .forEach(name -> candidates.add(new Candidate(name)));
    } catch (SluiceException e) {
      // The statement itself will say what is wrong, if it is run.
      candidates.clear();
    }
  }

  private Stream<String> names(String statement, String before, String typed) {
    if (typed.startsWith("!")) {
      return Arrays.stream(Command.values())
          .flatMap(command -> command.names().stream())
          .map(name -> "!" + name);
    }
    List<String> tables =
        backend.relations(new Cancellation()).stream().map(NamedRelation::name).toList();
    boolean tableExpected = before.matches("(?is).*\\b(from|join|describe|columns|into|table)\\s+");
    Stream<String> names = tableExpected ? tables.stream() : columns(tables, statement);
    // A name that holds control characters cannot be shown, and so is not offered.
    names = names.filter(name -> Printable.of(name).equals(name)).map(name -> quoted(name, typed));
    if (tableExpected || before.endsWith(".") || typed.isEmpty()) {
      return names;
    }
    Stream<String> others = Stream.concat(KEYWORDS.stream(), backend.functions().stream());
    boolean lower = Character.isLowerCase(typed.charAt(0));
    return Stream.concat(
        names,
        others.map(word -> lower ? word.toLowerCase(Locale.ROOT) : word.toUpperCase(Locale.ROOT)));
  }

  /** The columns of the tables that the statement names, or of all while it names none. */
  private Stream<String> columns(List<String> tables, String statement) {
    String text = statement.toLowerCase(Locale.ROOT);
    List<String> named =
        tables.stream()
            .filter(
                table ->
                    text.matches(
                        "(?s).*\\b" + Pattern.quote(table.toLowerCase(Locale.ROOT)) + "\\b.*"))
            .toList();
    return (named.isEmpty() ? tables : named).stream().flatMap(this::columns);
  }

  private Stream<String> columns(String table) {
    try {
      return backend.columns(table, new Cancellation()).stream().map(Field::name);
    } catch (SluiceException e) {
      // One damaged file must not take away the names of the others.
      return Stream.of();
    }
  }

  private static String quoted(String name, String typed) {
    boolean plain = !typed.startsWith("\"") && name.matches("[\\p{L}_][\\p{L}\\d_]*");
    return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
  }
}

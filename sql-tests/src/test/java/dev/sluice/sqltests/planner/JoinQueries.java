package dev.sluice.sqltests.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Random queries of the shapes that the planner rearranges most: joins of every kind over keys with
 * many duplicates, selective filters, derived tables, and aggregates above it all.
 */
final class JoinQueries {
  static final List<String> TABLES = List.of("wide", "narrow", "skewed", "tiny", "whole");

  private static final List<String> COLUMNS = List.of("a", "b", "c");

  private final Random random;
  private int tables;

  JoinQueries(long seed) {
    this.random = new Random(seed);
  }

  String next() {
    tables = 1;
    StringBuilder from = new StringBuilder(table() + " t0");
    for (int joins = 1 + random.nextInt(3); joins > 0; joins--) {
      String alias = "t" + tables;
      String kind =
          pick("JOIN", "JOIN", "JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN");
      from.append(" %s %s %s ON %s".formatted(kind, table(), alias, link(alias)));
      tables++;
    }
    List<String> where = new ArrayList<>(List.of("TRUE"));
    for (int conditions = random.nextInt(3); conditions > 0; conditions--) {
      where.add(condition());
    }
    List<String> keys = Stream.generate(this::value).limit(random.nextInt(3)).toList();
    List<String> items = new ArrayList<>(keys);
    Stream.generate(this::call)
        .limit(random.nextInt(3) + (keys.isEmpty() ? 1 : 0))
        .forEach(items::add);
    return "SELECT %s FROM %s WHERE %s%s"
        .formatted(
            String.join(", ", items),
            from,
            String.join(" AND ", where),
            keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", keys));
  }

  private String table() {
    String name = TABLES.get(random.nextInt(TABLES.size()));
    return switch (random.nextInt(12)) {
      case 0, 1 ->
          "(SELECT * FROM %s WHERE %s < %d)".formatted(name, name(), 1 + random.nextInt(3));
      case 2 -> "(SELECT a, count(*) AS b, max(c) AS c FROM %s GROUP BY a)".formatted(name);
      case 3 -> "(SELECT a, b, c FROM %s UNION ALL SELECT b, a, c FROM tiny)".formatted(name);
      case 4 -> "(SELECT a, b, count(*) OVER (PARTITION BY a) AS c FROM %s)".formatted(name);
      case 5 ->
          "(SELECT x.a, coalesce(y.b, 1) AS b, x.c FROM %s x LEFT JOIN tiny y ON x.b = y.a)"
              .formatted(name);
      default -> name;
    };
  }

  /** A condition between a new table and those before it. */
  private String link(String alias) {
    String key =
        "%s.%s %s %s"
            .formatted(
                alias,
                name(),
                pick("=", "=", "=", "=", "IS NOT DISTINCT FROM"),
                random.nextInt(6) == 0 ? value() : column());
    return switch (random.nextInt(5)) {
      case 0 -> key + " AND %s.%s = %s".formatted(alias, name(), column());
      case 1 -> key + " AND %s.%s %s %s".formatted(alias, name(), pick("<", "<>"), value());
      default -> key;
    };
  }

  private String condition() {
    return switch (random.nextInt(8)) {
      case 0, 1 ->
          "%sEXISTS (SELECT 1 FROM %s s WHERE %s)".formatted(pick("", "NOT "), table(), link("s"));
      case 2 ->
          "%s %s (SELECT %s FROM %s s WHERE s.b < 3)"
              .formatted(column(), pick("IN", "NOT IN"), name(), table());
      case 3 ->
          "%s <= (SELECT max(s.c) FROM %s s WHERE s.a = %s)".formatted(column(), table(), column());
      case 4 -> "(%s IS NULL OR %s < %s)".formatted(column(), column(), column());
      case 5 -> "%s = %s".formatted(column(), column());
      default -> "%s < %d".formatted(column(), 1 + random.nextInt(4));
    };
  }

  private String call() {
    String filter = random.nextInt(6) == 0 ? " FILTER (WHERE %s > 1)".formatted(value()) : "";
    String argument = random.nextInt(5) == 0 ? column() + " * 1.5" : value();
    return pick("count(*)", "count(%s)", "sum(%s)", "sum(%s)", "min(%s)", "max(%s)", "avg(%s)")
            .replace("%s", argument)
        + filter;
  }

  private String value() {
    return switch (random.nextInt(8)) {
      case 0 -> "coalesce(%s, 2)".formatted(column());
      case 1 -> "(%s + %s)".formatted(column(), column());
      case 2 -> "CASE WHEN %s > 2 THEN 1 ELSE 0 END".formatted(column());
      default -> column();
    };
  }

  private String column() {
    return "t" + random.nextInt(tables) + "." + name();
  }

  private String name() {
    return COLUMNS.get(random.nextInt(COLUMNS.size()));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

package dev.sluice.sqltests.fuzz;

import dev.sluice.sqltests.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Random tables. Each has a unique {@code id}, a join key {@code k}, and columns of any kind. */
record DataSet(List<DataSet.Table> tables) {
  /** A column, and the DuckDB expression that fills it from the row number {@code i}. */
  record Column(String name, Kind kind, String filling) {}

  /** A table and its size. */
  record Table(String name, int rows, List<Column> columns) {
    /** Makes the table in DuckDB. */
    String definition() {
      return "CREATE OR REPLACE TABLE %s AS SELECT %s FROM range(%d) r(i)"
          .formatted(
              name,
              columns.stream()
                  .map(c -> c.filling() + " AS " + c.name())
                  .collect(Collectors.joining(", ")),
              rows);
    }
  }

  /** Five small tables, of which one may be empty, and one of up to {@code mostRows}. */
  static DataSet generate(Dice dice, int mostRows) {
    List<Integer> sizes =
        List.of(
            dice.between(0, 2),
            dice.between(3, 8),
            dice.between(6, 12),
            dice.between(10, 20),
            dice.between(15, 40),
            dice.between(mostRows / 4, mostRows));
    List<Table> tables = new ArrayList<>();
    for (int rows : sizes) {
      List<Column> columns = new ArrayList<>();
      columns.add(new Column("id", Kind.INT, "CAST(i AS INTEGER)"));
      columns.add(column(dice, "k", Kind.INT, rows));
      for (int i = dice.between(2, 5); i > 0; i--) {
        Kind kind = Kind.any(dice);
        String name = kind.name().toLowerCase(Locale.ROOT) + columns.size();
        columns.add(column(dice, name, kind, rows));
      }
      tables.add(new Table("t" + tables.size(), rows, columns));
    }
    return new DataSet(tables);
  }

  private static Column column(Dice dice, String name, Kind kind, int rows) {
    String type = kind.anyType(dice);
    List<String> values = kind.valuesOf(type);
    String few = "['%s'][1 + %s]".formatted(String.join("', '", values), draw(dice, values.size()));
    String many =
        switch (kind) {
          case INT, DECIMAL, WIDE_DECIMAL, DOUBLE -> "CAST(" + draw(dice, rows) + " AS VARCHAR)";
          case TEXT -> few + " || " + draw(dice, rows);
          default -> few;
        };
    String filling =
        "CAST(CASE WHEN %s < %s THEN NULL WHEN %s < %s THEN '%s' ELSE %s END AS %s)"
            .formatted(
                draw(dice, 100),
                dice.pick("0", "0", "0", "5", "10", "10", "15", "25", "40", "95"),
                draw(dice, 100),
                dice.pick("0", "0", "30", "80"),
                dice.pick(values),
                rows > 40 && dice.chance(60) ? many : few,
                type);
    return new Column(name, kind, filling);
  }

  /** An expression for a number below {@code bound} that looks random from row to row. */
  private static String draw(Dice dice, int bound) {
    return "CAST(hash(i + %d) %% %d AS INTEGER)".formatted(dice.between(0, 1 << 30), bound);
  }
}

package dev.sluice.sqltests.postgres;

import dev.sluice.sqltests.postgres.Form.Role;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Evaluates terms on the table {@code t}, in Sluice or in PostgreSQL. */
record Engine(Connection connection) {
  static final int ROWS = 9;
  static final int GROUPS = 3;

  /**
   * The statement around a term.
   *
   * @param isGrouped whether it has a value for each group, and not for each row
   * @param isLayered whether its operands come out of a sub-query in FROM
   */
  record Shape(boolean isGrouped, boolean isLayered) {
    /** The numbers of the rows or groups. */
    List<Integer> keys() {
      return IntStream.range(0, isGrouped ? GROUPS : ROWS).boxed().toList();
    }

    String key() {
      return isGrouped ? "g" : "id";
    }

    /** The shape for the operands of a form. */
    Shape within(Form form) {
      return switch (form.role()) {
        case AGGREGATE -> new Shape(false, false);
        case SUBQUERY -> new Shape(true, false);
        default -> new Shape(isGrouped, false);
      };
    }

    /** The term for some keys, and NULL for the others. */
    Term onlyFor(Collection<Integer> keys, Term term) {
      String text = "CASE WHEN " + isAmong(keys) + " THEN {TEXT} END";
      return keys.containsAll(keys())
          ? term
          : new Term(new Form(Role.LAZY, term.form().result(), text), List.of(term));
    }

    private String isAmong(Collection<Integer> keys) {
      return keys.stream()
          .map(String::valueOf)
          .collect(Collectors.joining(", ", key() + " IN (", ")"));
    }

    String statement(List<Term> terms, Collection<Integer> keys) {
      StringJoiner inner = new StringJoiner(", ").add(key() + " AS k");
      StringJoiner outer = new StringJoiner(", ").add("k");
      int columns = 0;
      for (Term term : terms) {
        boolean isSplit =
            isLayered && term.form().role() == Role.SCALAR && !term.operands().isEmpty();
        List<String> operands = new ArrayList<>();
        for (Term part : isSplit ? term.operands() : List.of(term)) {
          inner.add(part.toString().replace("@key", key()) + " AS v" + columns);
          operands.add("v" + columns++);
        }
        outer.add(isSplit ? term.form().fill(operands) : operands.get(0));
      }
      String select =
          "SELECT %s FROM t o%s%s"
              .formatted(
                  inner,
                  keys.size() == keys().size() ? "" : " WHERE " + isAmong(keys),
                  isGrouped ? " GROUP BY g" : "");
      return isLayered ? "SELECT %s FROM (%s) s".formatted(outer, select) : select;
    }
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  Value firstValue(String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      rows.next();
      return Value.of(rows, 1);
    } catch (SQLException e) {
      return Value.of(e);
    }
  }

  /** For each key, the value of each term. One error fails them all. */
  Map<Integer, List<Value>> together(List<Term> terms, Shape shape, Collection<Integer> keys)
      throws SQLException {
    Map<Integer, List<Value>> values = new TreeMap<>();
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      try (ResultSet rows = statement.executeQuery(shape.statement(terms, keys))) {
        while (rows.next()) {
          List<Value> row = new ArrayList<>();
          for (int i = 0; i < terms.size(); i++) {
            row.add(Value.of(rows, i + 2));
          }
          values.put(rows.getInt(1), row);
        }
      }
    }
    return values;
  }

  /** A term's value or error for each key. */
  Map<Integer, Value> each(Term term, Shape shape, Collection<Integer> keys) {
    // A window must see every row, so CASE picks the keys for it instead of WHERE.
    boolean needsAll = term.has(Role.WINDOW);
    Map<Integer, Value> values = new TreeMap<>();
    try {
      var rows =
          needsAll
              ? together(List.of(shape.onlyFor(keys, term)), shape, shape.keys())
              : together(List.of(term), shape, keys);
      keys.forEach(key -> values.put(key, rows.get(key).get(0)));
    } catch (SQLException e) {
      keys.forEach(key -> values.put(key, keys.size() == 1 ? Value.of(e) : at(term, shape, key)));
    }
    return values;
  }

  Value at(Term term, Shape shape, int key) {
    return each(term, shape, List.of(key)).get(key);
  }
}

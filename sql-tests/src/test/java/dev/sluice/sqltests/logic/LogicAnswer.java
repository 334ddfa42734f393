package dev.sluice.sqltests.logic;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Writes a query's rows the way in which SQL Logic Test records them. */
final class LogicAnswer {
  private LogicAnswer() {}

  /** The lines to compare with those of the script: the values, or their hash if it has one. */
  static List<String> of(ResultSet result, LogicScript.Question question) throws SQLException {
    int width = result.getMetaData().getColumnCount();
    List<String[]> rows = new ArrayList<>();
    while (result.next()) {
      String[] row = new String[width];
      for (int c = 0; c < width; c++) {
        char type = c < question.types().length() ? question.types().charAt(c) : 'T';
        row[c] = format(result.getObject(c + 1), type);
      }
      rows.add(row);
    }
    if (question.sort().equals("rowsort")) {
      rows.sort(Arrays::compare);
    }
    Stream<String> cells = rows.stream().flatMap(Arrays::stream);
    List<String> values = (question.sort().equals("valuesort") ? cells.sorted() : cells).toList();
    boolean hashed =
        question.answer().size() == 1 && question.answer().get(0).contains(" values hashing to ");
    return hashed ? List.of(values.size() + " values hashing to " + md5(values)) : values;
  }

  /** The scripts were recorded with SQLite, which cuts off a fraction and reads text as 0. */
  private static String format(Object cell, char type) {
    if (cell == null) {
      return "NULL";
    }
    Object value = cell instanceof Boolean truth ? (Object) (truth ? 1 : 0) : cell;
    if (type == 'T') {
      return value.toString().isEmpty() ? "(empty)" : value.toString().replaceAll("[^ -~]", "@");
    }
    Number number = value instanceof Number n ? n : 0;
    return type == 'I'
        ? Long.toString(number.longValue())
        : new BigDecimal(number.doubleValue()).setScale(3, RoundingMode.HALF_UP).toPlainString();
  }

  private static String md5(List<String> values) {
    try {
      MessageDigest digest = MessageDigest.getInstance("MD5");
      values.forEach(value -> digest.update((value + "\n").getBytes(StandardCharsets.UTF_8)));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

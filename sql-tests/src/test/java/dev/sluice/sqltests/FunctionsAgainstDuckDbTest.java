package dev.sluice.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs expressions on columns of awkward values in both engines. A case is one expression, or
 * Sluice's and then, after {@code ==}, what says the same in DuckDB.
 */
class FunctionsAgainstDuckDbTest {
  private static final Map<String, List<String>> COLUMNS =
      Map.of(
          "i INTEGER", List.of("0", "1", "-1", "2", "-3", "7", "15", "-25", "100", "12345"),
          "b BIGINT",
              List.of(
                  "0",
                  "-1",
                  "3",
                  "97",
                  "4294967296",
                  "-4611686018427387904",
                  "9223372036854775807"),
          "d DECIMAL(12, 3)",
              List.of("0", "0.5", "-0.5", "1.25", "-2.675", "999.995", "-999999999.999", "0.001"),
          "w DECIMAL(38, 4)",
              List.of(
                  "0", "1.5", "-461168601842738.7904", "123456789012345678901234.5678", "-0.0001"),
          "f DOUBLE", List.of("0", "0.25", "-0.75", "1", "2.4", "-1234.5678", "1e-7", "6.02e17"),
          "s VARCHAR",
              List.of(
                  "",
                  " ",
                  "a",
                  "Abc",
                  "  pad  ",
                  "seven77",
                  "eight888",
                  "a,b,,c",
                  "東京タワー",
                  "😀é😀",
                  "50%_x",
                  "banana band and a bandana"),
          "dt DATE",
              List.of(
                  "1970-01-01",
                  "1969-12-31",
                  "2000-02-29",
                  "2021-01-03",
                  "2024-12-30",
                  "2023-01-31",
                  "1600-03-01",
                  "9999-12-01"),
          "ts TIMESTAMP",
              List.of(
                  "1970-01-01 00:00:00",
                  "1969-12-31 23:59:59.999999",
                  "2024-02-29 12:00:00.5",
                  "2001-01-01 00:30:59",
                  "2023-10-31 17:05:09.012345"),
          "tm TIME", List.of("00:00:00", "23:59:59.999999", "12:30:05.25"));

  private static Connection sluice;
  private static Connection duckDb;

  @BeforeAll
  static void load() throws SQLException {
    sluice = DriverManager.getConnection("jdbc:sluice:;batchRows=64");
    duckDb = DriverManager.getConnection("jdbc:duckdb:");
    Random random = new Random(5);
    List<String> columns = COLUMNS.keySet().stream().sorted().toList();
    StringJoiner rows = new StringJoiner(", ");
    for (int id = 0; id < 250; id++) {
      StringJoiner row = new StringJoiner(", ", "(", ")").add("" + id);
      for (String column : columns) {
        List<String> values = COLUMNS.get(column);
        int pick = random.nextInt(values.size() + 1);
        row.add(pick == values.size() ? "NULL" : "'" + values.get(pick) + "'");
      }
      rows.add(row.toString());
    }
    for (Connection engine : List.of(sluice, duckDb)) {
      try (Statement statement = engine.createStatement()) {
        statement.execute("CREATE TABLE t (id INTEGER, " + String.join(", ", columns) + ")");
        statement.execute("INSERT INTO t VALUES " + rows);
      }
    }
  }

  @AfterAll
  static void close() throws SQLException {
    sluice.close();
    duckDb.close();
  }

  static Stream<String> cases() {
    Stream<String> fields =
        Stream.of(
                "year",
                "quarter",
                "month",
                "week",
                "day",
                "dow",
                "isodow",
                "doy",
                "isoyear",
                "decade",
                "century",
                "millennium",
                "hour",
                "minute",
                "microsecond",
                "epoch")
            .flatMap(
                field ->
                    Stream.of("date_part('" + field + "', dt)", "date_part('" + field + "', ts)"));
    Stream<String> units =
        Stream.of(
                "decade",
                "year",
                "quarter",
                "month",
                "week",
                "day",
                "hour",
                "minute",
                "second",
                "millisecond")
            .flatMap(
                unit ->
                    Stream.of(
                            "date_trunc('U', ts)",
                            "date_trunc('U', dt) == date_trunc('U', dt::timestamp)",
                            "date_diff('U', dt, ts::date)")
                        .map(sql -> sql.replace("U", unit)));
    String others =
        """
        i + d; d - w; w * i; d * d == d::decimal(38, 3) * d; -w; -b; -f; f * d; w + b; i / 7 == i // 7; b / 97 == b // 97; b % 97; mod(b, nullif(i, 0))
        d % 0.3; w % 7; f % 2; abs(d); abs(w); abs(f); sign(w); sign(f); sign(b); round(d / 7, 5); round(d / nullif(d + i, 0), 2)
        w > d; b = w; b > d; i < 1.5; d = 0.50; i >= f; dt < ts; dt <= TIMESTAMP '2000-02-29 01:00:00'; dt = '2021-01-03'; b IN (3, 97, 2.5); s < 'a'
        s IN ('', 'eight888', '東京タワー'); s NOT IN ('a', 'Abc', NULL); d BETWEEN -1 AND 1; w IN (1.5, 123456789012345678901234.5678)
        round(d); round(d, 2); round(d, -1); round(w, 1); round(i, -1); round(f); round(f, 2); trunc(d); trunc(f); trunc(d, 1)
        floor(d); ceil(d); floor(w); ceil(w); floor(f); ceiling(f); sqrt(abs(f)); cbrt(i); exp(i % 9); ln(abs(i) + 1); log10(abs(d) + 1)
        log2(abs(i) + 1); log(3, abs(i) + 1); power(d, 2); sin(f); tan(d); atan2(f, i); radians(d); degrees(f); gcd(i, 60); lcm(i, 6)
        d::integer; w::decimal(30, 1); w::double; d::real; b::double; b::decimal(19, 0); i::boolean; (f / 1e9)::decimal(20, 2); i::text; d::text; w::text
        dt::text; ts::text; tm::text; ts::date; ts::time; dt::timestamp; w::text::decimal(38, 4); ts::text::timestamp; f::text::double
        TRY_CAST(b AS INTEGER); TRY_CAST(w AS BIGINT); TRY_CAST(d AS DECIMAL(5, 2)); TRY_CAST(s AS INTEGER); TRY_CAST(s AS DATE); TRY_CAST(i AS TINYINT)
        coalesce(i, d, 0); nullif(s, 'a'); greatest(i, d); least(s, 'b'); greatest(dt, ts); if(i > 0, s, 'none'); CASE WHEN i <> 0 THEN 100 % i END
        length(s); strlen(s); bit_length(s); upper(s); lower(s); reverse(s); ascii(s); chr(abs(i) + 32); md5(s); sha256(s); s || i || s; concat(s, i, dt)
        concat_ws(s, i, 'x', d); left(s, i); right(s, i); substring(s, abs(i) + 1); substring(s, 2, abs(i)); strpos(s, 'an'); strpos('xa Abc', s)
        trim(s); ltrim(s); rtrim(s); ltrim(s, 'ab😀'); rtrim(s, 'an😀'); lpad(s, i % 20, 'é.'); rpad(s, i % 20, '-'); repeat(s, i % 4); replace(s, 'an', '…')
        translate(s, 'ab😀', 'x😀'); split_part(s, ',', 2); split_part(s, 'an', -1); starts_with(s, '50%'); ends_with('an Abc', s); contains(s, 'band')
        s LIKE '%an%an_'; s LIKE '_é%'; 'Abc' LIKE s; s NOT ILIKE 'a%'; s LIKE '%!%!_%' ESCAPE '!'; s ~ '[0-9]{2}' == regexp_matches(s, '[0-9]{2}')
        s SIMILAR TO '(a|A)%c' == regexp_full_match(s, '(a|A).*c'); regexp_replace(s, '(a)(n)', '\\2\\1'); regexp_replace(s, '[aé]', '', 'g')
        regexp_extract(s, '([a-z]+)([0-9]+)', 2); regexp_matches(s, 'ABC', 'i')
        dt + i; dt - i; dt - DATE '2000-01-01'; dt + INTERVAL '1' MONTH; ts - INTERVAL '13' MONTH; ts + i * INTERVAL '90' MINUTE; dt + tm
        tm + INTERVAL '2' HOUR; tm - INTERVAL '1' SECOND; epoch(ts - dt::timestamp); extract(day FROM ts - TIMESTAMP '2000-01-01 00:00:00')
        year(age(dt, ts)); month(age(ts, dt)); day(age(dt, ts)); hour(age(dt, ts)); nullif(i, b); nullif(w, 1.5); -d::real; abs(d::real)
        hour(tm); minute(tm); second(ts); last_day(dt); dayname(dt); monthname(ts); make_date(2000 + i % 100, abs(i) % 12 + 1, 28)
        strftime(ts, '%Y-%m-%d %H:%M:%S.%f %a %b %j %u %w %G-%V %I%p %-d %%'); strptime(strftime(ts, '%d %B %Y %H%M%S'), '%d %B %Y %H%M%S')
        to_char(ts, 'YYYY/MM/DD HH24:MI:SS.US Dy Mon') == strftime(ts, '%Y/%m/%d %H:%M:%S.%f %a %b'); to_date(to_char(dt, 'DDMonYYYY'), 'DDMonYYYY') == dt
        """;
    return Stream.of(fields, units, Stream.of(others.strip().split("; |\n"))).flatMap(each -> each);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agree(String spellings) throws SQLException {
    String[] sql = spellings.split(" == ");
    List<Object> ours = values(sluice, sql[0]);
    List<Object> theirs = values(duckDb, sql[sql.length - 1]);
    assertThat(ours).hasSameSizeAs(theirs);
    for (int id = 0; id < ours.size(); id++) {
      assertThat(alike(ours.get(id), theirs.get(id)))
          .as("%s in row %d: %s, but DuckDB has %s", sql[0], id, ours.get(id), theirs.get(id))
          .isTrue();
    }
  }

  /** Exact numbers must be equal, and floating ones close. */
  private static boolean alike(Object ours, Object theirs) {
    if (!(ours instanceof Number a && theirs instanceof Number b)) {
      return Objects.equals(ours, theirs);
    }
    if (a instanceof Double || b instanceof Double) {
      return Math.abs(a.doubleValue() - b.doubleValue()) <= 1e-13 * Math.abs(b.doubleValue());
    }
    return new BigDecimal(a.toString()).compareTo(new BigDecimal(b.toString())) == 0;
  }

  private static List<Object> values(Connection engine, String expression) throws SQLException {
    List<Object> values = new ArrayList<>();
    String sql =
        "SELECT v, v::varchar FROM (SELECT id, %s AS v FROM t) q ORDER BY id".formatted(expression);
    try (Statement statement = engine.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getObject(1) instanceof Number number ? number : rows.getString(2));
      }
    }
    return values;
  }
}

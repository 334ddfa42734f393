package dev.sluice.cli.server;

import static dev.sluice.cli.server.TestServer.query;
import static dev.sluice.cli.server.TestServer.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** JDBC's escapes, through each driver. */
class EscapesTest {
  /** An expression, then its value as text. */
  private static final String EXAMPLES =
      """
      {fn abs(-2)} + {fn sign(-5)} + {fn mod(7, 4)} => 4
      {fn acos(1)} + {fn asin(0)} + {fn atan(0)} + {fn atan2(0, 1)} + {fn sin(0)} + {fn tan(0)} => 0
      {fn cos(0)} + {fn round({fn cot({fn pi()} / 4)}, 9)} => 2
      {fn degrees({fn radians(180)})} => 180
      {fn ceiling(1.2)} || {fn floor(-1.2)}::text => 2-2
      {fn log({fn exp(2)})} + {fn log10(1000)} + {fn log(2, 64)} + log(10) => 12
      {fn power(2, 10)} + {fn sqrt(9)} => 1027
      {fn truncate(-2.789, 1)} => -2.7
      {fn rand(7)} = {fn rand(7)} AND {fn rand(7)} <> {fn rand(8)} AND {fn rand()} < 1 => true
      {fn char({fn ascii('a')} + 1)} => b
      {fn length(' é  ')} || ' ' || {fn length(' é  ', CHARACTERS)} || ' ' || {fn length(' é  ', OCTETS)} => 2 2 3
      {fn length(X'4120')} + length('a ') => 4
      {fn char_length('é ')} + {fn character_length('é ', OCTETS)} + {fn octet_length('é')} => 7
      {fn concat({fn ucase('a')}, {fn lcase('B')})} => Ab
      {fn soundex('Ashcraft')} || {fn soundex('Tymczak')} || {fn soundex('Pfister')} || {fn soundex('lee')} => A261T522P236L000
      {fn difference('Anne', 'Andrew')} || {fn soundex('42')} => 2
      {fn insert('sluice', 2, 2, 'p')} => spice
      {fn left('sluice', 2)} || {fn right('sluice', 2)} || {fn substring('sluice', 3, 2)} => slceui
      {fn substring('aéb', 2, 2, OCTETS)} || {fn substring('aéb', 2, 2, CHARACTERS)} => ééb
      {fn locate('b', 'abcb')} || ' ' || {fn locate('b', '😀bcb', 3)} || ' ' || {fn locate('b', 'abc', 3)} => 2 4 0
      {fn locate('b', 'abc', 9)} + {fn locate('x', 'abc')} => 0
      {fn locate('b', NULL, 1)} IS NULL => true
      {fn position('b' IN 'éb')} || ' ' || {fn position('b' IN 'éb', OCTETS)} => 2 3
      {fn ltrim(' a')} || {fn space(2)} || {fn rtrim('b ')} || {fn repeat('c', 2)} => a  bcc
      {fn replace('aba', 'a', 'c')} => cbc
      {fn curdate()} = {fn current_date} AND {fn curtime()} = {fn current_time()} => true
      {fn now()} = {fn current_timestamp()} => true
      {fn dayofweek({d '2024-03-10'})} || ' ' || {fn dayofweek({ts '2024-03-09 23:00:00'})} => 1 7
      {fn dayname({d '2024-03-10'})} || {fn monthname({d '2024-03-10'})} => SundayMarch
      {fn dayofmonth({d '2024-03-10'})} + {fn dayofyear({d '2024-03-10'})} => 80
      {fn year({d '2024-05-10'})} + {fn quarter({d '2024-05-10'})} + {fn month({d '2024-05-10'})} => 2031
      {fn week({d '2024-01-08'})} + {fn extract(DAY FROM {d '2024-01-08'})} => 10
      {fn hour({t '01:02:03'})} + {fn minute({t '01:02:03'})} + {fn second({ts '2024-01-01 01:02:03.9'})} => 6
      {fn timestampadd(SQL_TSI_MONTH, 1, {d '2024-01-31'})} => 2024-02-29 00:00:00
      {fn timestampadd(SQL_TSI_QUARTER, -1, {fn timestampadd(SQL_TSI_WEEK, 1, '2024-01-01 10:00')})} => 2023-10-08 10:00:00
      {fn timestampadd(SQL_TSI_MONTH, extract(month FROM {d '2024-05-01'}) / 3, {d '2024-01-01'})} => 2024-02-01 00:00:00
      {fn timestampadd(SQL_TSI_DAY, {fn floor(-1.5e0)}, {d '2024-01-03'})} => 2024-01-01 00:00:00
      {fn timestampadd(SQL_TSI_FRAC_SECOND, 1500000000, {d '2024-01-01'})} => 2024-01-01 00:00:01.5
      {fn timestampadd(SQL_TSI_HOUR, 2, TIMESTAMPTZ '2024-01-01 23:00Z')} => 2024-01-02 01:00:00+00
      {fn timestampadd(SQL_TSI_MINUTE, 90, {t '01:00:00'})} = current_date + TIME '02:30' => true
      {fn timestampdiff(SQL_TSI_DAY, {ts '2024-01-01 23:00:00'}, {ts '2024-01-03 01:00:00'})} => 1
      {fn timestampdiff(SQL_TSI_HOUR, {ts '2024-01-01 02:30:00'}, {d '2024-01-01'})} => -2
      {fn timestampdiff(SQL_TSI_WEEK, {d '2024-01-01'}, {d '2024-01-14'})} => 1
      {fn timestampdiff(SQL_TSI_YEAR, {d '2023-12-31'}, {d '2024-01-01'})} => 0
      {fn timestampdiff(SQL_TSI_MONTH, {ts '2024-01-15 12:00:00'}, {ts '2024-03-15 11:00:00'})} => 1
      {fn timestampdiff(SQL_TSI_QUARTER, {d '2025-01-15'}, {d '2024-01-15'})} => -4
      {fn timestampdiff(SQL_TSI_SECOND, {t '01:00:00'}, {t '01:01:01'})} => 61
      {fn timestampdiff(SQL_TSI_FRAC_SECOND, {d '2024-01-01'}, {ts '2024-01-01 00:00:03'})} => 3000000000
      {fn ifnull(NULL, {fn user()})} || '@' || {fn database()} => ann@shop
      {fn convert('12', SQL_INTEGER)} + {fn convert('0.5', DOUBLE)} => 12.5
      {fn convert(1.25, SQL_DECIMAL)} + {fn convert('1.26', DECIMAL(3, 1))} => 2.55
      {fn convert({fn convert('2024-01-01 10:00', SQL_TIMESTAMP)}, SQL_DATE)} => 2024-01-01
      {fn convert(1, SQL_BIT)} || {fn convert(2, SQL_LONGVARCHAR)} => true2
      'a%' LIKE 'a!%' {escape '!'} AND 'ab' NOT LIKE 'a!%' { ESCAPE '!' } => true
      (SELECT sum(n) FROM (SELECT n FROM numbers ORDER BY n {limit 2 offset 5}) t) => 11
      (SELECT count(*) FROM (FROM numbers oj WHERE oj.n::text LIKE '1%' {limit 3}) t) => 3
      (SELECT count(*) - count(b.n) FROM {oj numbers a LEFT OUTER JOIN numbers b ON a.n = b.n + 10}) => 10
      (SELECT count(c.n) FROM {oj {oj numbers a LEFT JOIN numbers b ON a.n = b.n + 1} LEFT JOIN numbers c ON b.n = c.n + 1}, (VALUES 1) v) => 998
      """;

  private static final List<Connection> CONNECTIONS = new ArrayList<>();
  private static TestServer server;

  @BeforeAll
  static void start(@TempDir Path root) throws IOException, SQLException {
    Users users = Users.read(Files.writeString(root.resolve("users"), Users.line("ann", "pw", 1)));
    server = new TestServer(root.resolve("shop"), chosen -> chosen.users = users);
    CONNECTIONS.add(DriverManager.getConnection("jdbc:sluice:" + root.resolve("shop"), "ann", ""));
    CONNECTIONS.add(server.connect(";user=ann;password=pw"));
    CONNECTIONS.add(
        server.connectStock(";authentication=BASIC;avatica_user=ann;avatica_password=pw"));
  }

  @AfterAll
  static void stop() throws SQLException {
    for (Connection connection : CONNECTIONS) {
      connection.close();
    }
    server.close();
  }

  @ParameterizedTest(autoCloseArguments = false)
  @FieldSource("CONNECTIONS")
  void haveTheirMeanings(Connection connection) throws SQLException {
    List<String[]> examples = EXAMPLES.lines().map(line -> line.split(" => ")).toList();
    List<String> values = examples.stream().map(each -> "(" + each[0] + ")::text").toList();

    List<Object> row = query(connection, "SELECT " + String.join(",\n", values)).get(0);

    for (int i = 0; i < examples.size(); i++) {
      assertThat(row.get(i)).as(examples.get(i)[0]).isEqualTo(examples.get(i)[1]);
    }
  }

  @ParameterizedTest(autoCloseArguments = false)
  @FieldSource("CONNECTIONS")
  void metadataListsJustTheFunctionsThatHaveExamples(Connection connection) throws SQLException {
    DatabaseMetaData metadata = connection.getMetaData();
    Set<String> tried = new TreeSet<>();
    Pattern.compile("\\{fn (\\w+)")
        .matcher(EXAMPLES)
        .results()
        .forEach(call -> tried.add(call.group(1).toUpperCase(Locale.ROOT)));
    String listed =
        String.join(
            ",",
            metadata.getNumericFunctions(),
            metadata.getStringFunctions(),
            metadata.getTimeDateFunctions(),
            metadata.getSystemFunctions(),
            metadata.supportsConvert() ? "CONVERT" : "");

    assertThat(listed.split(",")).containsExactlyInAnyOrderElementsOf(tried);
  }

  @ParameterizedTest(autoCloseArguments = false)
  @FieldSource("CONNECTIONS")
  void takeParameters(Connection connection) throws SQLException {
    PreparedStatement select =
        connection.prepareStatement(
            """
            SELECT {fn timestampadd(SQL_TSI_DAY, ?, ?)}, {fn locate(?, ?, ?)}, {fn convert(?, SQL_BIGINT)},
              {fn insert(?, ?, 1, ?)}, {fn dayofweek(?)}, {fn timestampdiff(SQL_TSI_DAY, ?, {d '2024-03-12'})}, n
            FROM numbers WHERE '%' LIKE ? {escape ?} ORDER BY n {limit ? offset ?}""");
    Timestamp sunday = Timestamp.valueOf("2024-03-10 12:00:00");
    Object[] values = {
      2, sunday, "b", "abab", 3, "7", "cat", 2, "u", sunday, sunday, "!%", "!", 1, 5
    };
    for (int i = 0; i < values.length; i++) {
      select.setObject(i + 1, values[i]);
    }

    assertThat(rows(select.executeQuery()))
        .containsExactly(
            List.of(Timestamp.valueOf("2024-03-12 12:00:00"), 4, 7L, "cut", 1L, 1L, 5L));
  }

  @Test
  void areNativeSql() throws SQLException {
    Connection connection = CONNECTIONS.get(0);
    Statement statement = connection.createStatement();
    statement.setEscapeProcessing(false);
    ResultSet result =
        statement.executeQuery(connection.nativeSQL("SELECT {\n FN LOG(1)}, '{fn log(1)}'"));

    assertThat(result.getMetaData().getColumnLabel(1)).isEqualTo("log");
    assertThat(rows(result)).containsExactly(List.of(0.0, "{fn log(1)}"));
    assertThat(connection.getMetaData().supportsConvert(Types.LONGVARCHAR, Types.DATE)).isTrue();
    assertThat(connection.getMetaData().supportsConvert(Types.DATE, Types.BIT)).isFalse();
    assertThat(connection.getMetaData().supportsConvert(Types.ARRAY, Types.VARCHAR)).isFalse();
  }

  @Test
  void nestingDoesNotMultiplyTheWork() throws SQLException {
    String hundredth = "{fn locate(',', repeat('a,', n), ".repeat(100) + "0" + " + 1)}".repeat(100);

    assertThat(query(CONNECTIONS.get(0), "SELECT " + hundredth + " FROM numbers WHERE n = 200"))
        .containsExactly(List.of(200));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT {fn timestampadd(SQL_TSI_EON, 1, now())} | Expected SQL_TSI_ and one of
          SELECT {fn convert(1, SQL_ROWID)}               | the type rowid
          SELECT {fn convert(1, 2)}                       | Expected a type
          SELECT {fn locate('a')}                         | {fn locate} does not take 1
          SELECT {fn length('a', BITS)}                   | CHARACTERS or OCTETS
          SELECT {fn substring('é', 1, 1, OCTETS)}        | inside a character
          {call refresh()}                                | stored procedures
          """)
  void mistakesAreNamed(String sql, String message) {
    assertThatThrownBy(() -> query(CONNECTIONS.get(0), sql)).hasMessageContaining(message);
  }
}

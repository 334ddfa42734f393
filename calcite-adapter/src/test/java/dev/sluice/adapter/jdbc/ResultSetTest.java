package dev.sluice.adapter.jdbc;

import static dev.sluice.adapter.jdbc.Jdbc.assertFails;
import static dev.sluice.adapter.jdbc.Jdbc.firstRow;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultSetTest {
  private static Connection connection;

  @BeforeAll
  static void connect() throws SQLException {
    connection = Jdbc.withNumbers("jdbc:sluice:;batchRows=7");
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
  }

  static Stream<Arguments> values() {
    return Stream.of(
        Arguments.of("BOOLEAN", "true", true),
        Arguments.of("TINYINT", "-128", -128),
        Arguments.of("SMALLINT", "32767", 32767),
        Arguments.of("INTEGER", "-7", -7),
        Arguments.of("BIGINT", "9223372036854775807", Long.MAX_VALUE),
        Arguments.of("REAL", "1.5", 1.5f),
        Arguments.of("DOUBLE", "NaN", Double.NaN),
        Arguments.of("DECIMAL(5, 2)", "1.50", new BigDecimal("1.50")),
        Arguments.of(
            "DECIMAL(38, 1)",
            "-" + "9".repeat(37) + ".9",
            new BigDecimal("-" + "9".repeat(37) + ".9")),
        Arguments.of("VARCHAR", "longer than a word: 日本", "longer than a word: 日本"),
        Arguments.of("VARBINARY", "\\x00ff", new byte[] {0, -1}),
        Arguments.of("DATE", "1500-02-28", Date.valueOf("1500-02-28")),
        Arguments.of("TIME", "23:59:59.000001", LocalTime.parse("23:59:59.000001")),
        Arguments.of(
            "TIMESTAMP",
            "1969-12-31 23:59:59.999999",
            Timestamp.valueOf("1969-12-31 23:59:59.999999")),
        Arguments.of(
            "TIMESTAMP WITH TIME ZONE",
            "2024-01-01 12:00:00+00",
            OffsetDateTime.parse("2024-01-01T12:00Z")));
  }

  @ParameterizedTest
  @MethodSource("values")
  void givesEachTypeAsTheClassThatItsMetadataNames(String type, String text, Object expected)
      throws SQLException {
    ResultSet row =
        firstRow(
            connection, "SELECT CAST('%s' AS %s) AS v, CAST(NULL AS %2$s)".formatted(text, type));
    ResultSetMetaData metadata = row.getMetaData();

    assertThat(row.getObject("V")).isEqualTo(expected);
    assertThat(row.getString(1)).isEqualTo(text);
    assertThat(row.wasNull()).isFalse();
    assertThat(metadata.getColumnClassName(1)).isEqualTo(expected.getClass().getName());
    assertThat(metadata.getColumnTypeName(1)).isEqualTo(type.replaceAll("\\(.*", ""));
    assertThat(row.getObject(2)).isNull();
    assertThat(row.getLong(2)).isZero();
    assertThat(row.getTimestamp(2)).isNull();
    assertThat(row.wasNull()).isTrue();
  }

  @Test
  void convertsBetweenNumbersTextAndTruth() throws SQLException {
    ResultSet row =
        firstRow(connection, "SELECT -2.75, ' 42 ', 3000000000, 'yes', 1e300, 'x', '1e999999999'");

    assertThat(row.getInt(1)).isEqualTo(-2);
    assertThat(row.getDouble(1)).isEqualTo(-2.75);
    assertThat(row.getShort(2)).isEqualTo((short) 42);
    assertThat(row.getObject(3, BigInteger.class)).isEqualTo(3_000_000_000L);
    assertThat(row.getBoolean(4)).isTrue();
    assertFails("22003", () -> row.getInt(3));
    assertFails("22003", () -> row.getFloat(5));
    assertFails("22003", () -> row.getLong(7));
    assertFails("22018", () -> row.getLong(6));
    assertFails("22018", () -> row.getDate(1));
  }

  @Test
  void largeFloatingNumbersConvertToTheWholeNumbersThatTheyAre() throws SQLException {
    ResultSet row =
        firstRow(
            connection,
            "SELECT 2 ^ 60, (2 ^ 30)::real, -(2 ^ 63), 2 ^ 63, 0.1e0, 0.1::real, 'inf'::double");
    PreparedStatement echo = connection.prepareStatement("SELECT ? a, ? b");
    echo.setObject(1, 0x1p60, Types.BIGINT);
    echo.setObject(2, 0x1p40f, Types.DECIMAL);

    assertThat(row.getLong(1)).isEqualTo(1L << 60);
    assertThat(row.getBigDecimal(1)).isEqualTo(BigDecimal.valueOf(1L << 60));
    assertThat(row.getInt(2)).isEqualTo(1 << 30);
    assertThat(row.getLong(3)).isEqualTo(Long.MIN_VALUE);
    assertThat(row.getObject(4, BigInteger.class)).isEqualTo(BigInteger.TWO.pow(63));
    assertThat(row.getBigDecimal(5)).isEqualTo("0.1").isEqualTo(row.getBigDecimal(6));
    assertFails("22003", () -> row.getLong(4));
    assertFails("22003", () -> row.getLong(7));
    assertThat(Jdbc.rows(echo.executeQuery(), "a", "b"))
        .containsExactly((1L << 60) + " " + (1L << 40));
  }

  @Test
  void streamsAndLargeObjectsGoThroughSetObjectAndGetObject() throws Exception {
    PreparedStatement echo = connection.prepareStatement("SELECT ?, ?");
    echo.setObject(1, new StringReader("only five"), Types.LONGVARCHAR, 4);
    echo.setObject(2, new ByteArrayInputStream(new byte[] {1, 2}));
    ResultSet row = echo.executeQuery();
    row.next();

    assertThat(row.getObject(1, Clob.class).getSubString(1, 4)).isEqualTo("only");
    assertThat(row.getObject(1, Reader.class).skip(9)).isEqualTo(4);
    assertThat(row.getObject(2, Blob.class).length()).isEqualTo(2);
    assertThat(row.getObject(2, InputStream.class)).hasBinaryContent(new byte[] {1, 2});
  }

  @Test
  void givesJavaTimeAndReadsLegacyDatesOnTheCalendarsClock() throws SQLException {
    ResultSet row =
        firstRow(
            connection,
            "SELECT TIMESTAMP '2024-03-10 02:30:00.000001', DATE '2024-03-10', INTERVAL '90' MINUTE");
    Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));

    assertThat(row.getObject(1, LocalDateTime.class)).isEqualTo("2024-03-10T02:30:00.000001");
    assertThat(row.getObject(1, LocalDate.class)).isEqualTo("2024-03-10");
    assertThat(row.getTimestamp(1, tokyo).toInstant()).isEqualTo("2024-03-09T17:30:00.000001Z");
    assertThat(row.getDate(2, tokyo).getTime())
        .isEqualTo(Instant.parse("2024-03-09T15:00:00Z").toEpochMilli());
    assertThat(row.getObject(3)).isEqualTo(Duration.ofMinutes(90));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void stepsThroughBatchesAtAnyFetchSize(int fetchSize) throws SQLException {
    Statement statement = connection.createStatement();
    statement.setFetchSize(fetchSize);
    ResultSet result = statement.executeQuery("SELECT n FROM numbers WHERE n < 20 ORDER BY n");

    assertThat(result.isBeforeFirst()).isTrue();
    assertFails("24000", () -> result.getInt(1));
    for (int n = 0; n < 20; n++) {
      assertThat(result.next()).isTrue();
      assertThat(result.isLast()).isEqualTo(n == 19);
      assertThat(result.getInt(1)).isEqualTo(n).isEqualTo(result.getRow() - 1);
    }
    assertThat(result.next()).isFalse();
    assertThat(result.next()).isFalse();
    assertThat(result.isAfterLast()).isTrue();
    assertFails("24000", () -> result.getInt(1));
  }

  @Test
  void stopsAtMaxRows() throws SQLException {
    Statement statement = connection.createStatement();
    statement.setMaxRows(10);

    assertThat(Jdbc.rows(statement.executeQuery(Jdbc.HUGE))).hasSize(10);
  }

  @Test
  void refusesWhatItCannotDo() throws SQLException {
    ResultSet row = firstRow(connection, "SELECT 1 AS one");

    assertFails("07009", () -> row.getInt(2));
    assertFails("42703", () -> row.getInt("two"));
    assertFails("0A000", row::previous);
    assertFails("0A000", () -> row.updateInt(1, 2));
    row.close();
    assertFails("55000", () -> row.getInt(1));
  }
}

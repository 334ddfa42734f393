package dev.sluice.adapter.jdbc;

import static dev.sluice.adapter.jdbc.Jdbc.firstRow;
import static dev.sluice.adapter.jdbc.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.SimpleTimeZone;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters and getters with the JVM in New York. */
@Isolated
class TimeZonesTest {
  /** The first of the two times that day when New York's clocks show 01:30. */
  private static final Instant MOMENT = Instant.parse("2024-11-03T05:30:00Z");

  private final TimeZone original = TimeZone.getDefault();
  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    connection = DriverManager.getConnection("jdbc:sluice:");
    Jdbc.execute(
        connection,
        "CREATE TABLE t AS SELECT TIMESTAMPTZ '2024-11-03 05:30Z' tz, TIMESTAMP '2024-11-03 01:30' ts");
  }

  @AfterEach
  void close() throws SQLException {
    TimeZone.setDefault(original);
    connection.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ = ?",
        "@ + INTERVAL '1' HOUR = ? + INTERVAL '1' HOUR",
        "@ BETWEEN ? - INTERVAL '1' MINUTE AND INTERVAL '1' MINUTE + ?",
        "@ IN (? + INTERVAL '0' DAY, NULL)",
        "@ = CAST(? AS TIMESTAMP)",
        "@ = coalesce(?, ?)",
        "@ = greatest(? - INTERVAL '1 month', ?)",
        "@ = CASE WHEN ts IS NULL THEN NULL ELSE ? END",
        "@ = date_trunc('minute', ?)",
        "@ - (? - INTERVAL '1' HOUR) = INTERVAL '1' HOUR",
        "date_diff('minute', @, ?) = 0",
        "@ = {fn timestampadd(SQL_TSI_DAY, 0, ?)}",
        "@ = (SELECT ? + INTERVAL '0' HOUR)",
        "@ IN (SELECT max(v) FROM (VALUES (?), (?)) p (v))",
        "@ IN (SELECT ? UNION SELECT ?)",
        "@ IN (FROM generate_series(?, ?, INTERVAL '1' HOUR))",
        "(@, 1) IN (SELECT ?::timestamp, 1)",
        "@ >= ALL (SELECT ?::timestamp) AND @ <= ANY (SELECT ?::timestamp)",
        "EXISTS (FROM (SELECT ?::timestamp v) p, LATERAL (SELECT p.v w) q WHERE w = @)",
        "@ IN (SELECT max(?::timestamp) OVER ())",
        "EXISTS (WITH p AS (SELECT ?::timestamp v) FROM p WHERE EXISTS (FROM t u WHERE u.@ = p.v))",
        "EXISTS (FROM t u JOIN (SELECT ? v) p ON u.@ = p.v)",
        "tz = ? + INTERVAL '0' HOUR AND ts = ? + INTERVAL '0' HOUR AND ts = timezone('-04:00', ?::timestamptz)",
      })
  void aTimestampFindsItsRowInEitherKindOfColumn(String condition) throws SQLException {
    for (String column : List.of("tz", "ts")) {
      PreparedStatement select =
          connection.prepareStatement("FROM t WHERE " + condition.replace("@", column));
      for (int p = select.getParameterMetaData().getParameterCount(); p > 0; p--) {
        select.setTimestamp(p, Timestamp.from(MOMENT));
      }
      assertThat(rows(select.executeQuery())).as(column).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tz", "ts"})
  void anyClassWithAnInstantMaySayTimestamp(String column) throws SQLException {
    PreparedStatement select = connection.prepareStatement("FROM t WHERE " + column + " = ?");
    Calendar calendar = new Calendar.Builder().setInstant(MOMENT.toEpochMilli()).build();
    for (Object value :
        List.of(
            Timestamp.from(MOMENT),
            java.util.Date.from(MOMENT),
            calendar,
            MOMENT,
            MOMENT.atOffset(ZoneOffset.ofHours(9)))) {
      select.setObject(1, value, Types.TIMESTAMP);
      assertThat(rows(select.executeQuery())).as(value.getClass().getName()).hasSize(1);
    }
  }

  @Test
  void textKeepsItsOffsetInsideAnExpression() throws SQLException {
    PreparedStatement select =
        connection.prepareStatement("FROM t WHERE tz = ? + INTERVAL '1' HOUR");

    select.setString(1, "2024-11-03 06:30+02");
    assertThat(rows(select.executeQuery())).hasSize(1);
    select.setString(1, "soon");
    Jdbc.assertFails("22018", select::executeQuery);
  }

  @Test
  void insertedExpressionsKeepTheInstantAndOtherPlacesTheClock() throws SQLException {
    PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t VALUES (? + INTERVAL '1' DAY, ? + INTERVAL '1' DAY)");
    insert.setTimestamp(1, Timestamp.from(MOMENT));
    insert.setTimestamp(2, Timestamp.from(MOMENT));
    insert.execute();
    PreparedStatement select =
        connection.prepareStatement(
            "SELECT max(tz) a, max(ts) b, ? c, ?::timestamp AT TIME ZONE 'UTC' d FROM t");
    select.setObject(1, Timestamp.from(MOMENT), Types.TIMESTAMP_WITH_TIMEZONE);
    select.setTimestamp(2, Timestamp.from(MOMENT));

    assertThat(rows(select.executeQuery(), "a", "b", "c", "d"))
        .containsExactly(
            "2024-11-04 05:30:00+00 2024-11-04 01:30:00 2024-11-03 05:30:00+00 2024-11-03 01:30:00+00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Our office", "Europe/Paris"})
  void aZoneWithRulesOfItsOwnIsFollowedWhateverItsName(String name) throws SQLException {
    TimeZone zone = new SimpleTimeZone(-6 * 3_600_000, name);
    Calendar calendar = new GregorianCalendar(zone);
    PreparedStatement select = connection.prepareStatement("SELECT ? a, ? b, ? c");
    select.setTimestamp(1, Timestamp.from(MOMENT), calendar);
    select.setDate(2, new Date(MOMENT.toEpochMilli()), calendar);
    select.setTime(3, new Time(MOMENT.toEpochMilli()), calendar);
    ResultSet row = firstRow(connection, "SELECT tz, ts, tz::text FROM t");

    assertThat(rows(select.executeQuery(), "a", "b", "c"))
        .containsExactly("2024-11-02 23:30:00 2024-11-02 23:30:00");
    assertThat(row.getTimestamp(2, calendar).toInstant()).isEqualTo("2024-11-03T07:30:00Z");
    for (int column : new int[] {1, 3}) {
      assertThat(row.getTimestamp(column, calendar).toInstant()).isEqualTo(MOMENT);
      assertThat(row.getDate(column, calendar)).hasTime(1_730_527_200_000L);
      assertThat(row.getTime(column, calendar)).hasTime((23 + 6) * 3_600_000L + 1_800_000);
    }

    TimeZone.setDefault(zone);
    assertThat(row.getObject(1, LocalDateTime.class)).isEqualTo("2024-11-02T23:30");
    assertThat(row.getObject(2, Instant.class)).isEqualTo("2024-11-03T07:30:00Z");
  }
}

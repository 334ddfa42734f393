package dev.sluice.adapter.session;

import static dev.sluice.adapter.session.Sessions.assertFails;
import static dev.sluice.adapter.session.Sessions.execute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
  private final Session session = Sessions.open(null);

  @BeforeEach
  void createTable() {
    execute(session, "CREATE TABLE t (id INT, price DECIMAL(5, 2), day DATE, name TEXT)");
    execute(
        session,
        "INSERT INTO t VALUES (?, ?, ?, ?), (2, 2, NULL, 'b')",
        "1",
        1.5,
        "2024-02-29",
        null);
  }

  @AfterEach
  void close() {
    session.close();
  }

  @Test
  void preparingTellsTheTypeOfEachPlace() {
    Prepared prepared =
        session.prepare(
            "SELECT ?, name FROM t WHERE id IN (?, 5) AND ? < day AND name LIKE ? LIMIT ?",
            new Cancellation());
    assertThat(prepared.parameters())
        .containsExactly(Type.VARCHAR, Type.INTEGER, Type.DATE, Type.VARCHAR, Type.BIGINT);
    assertThat(prepared.columns()).extracting(Field::name).containsExactly("?column?", "name");
    assertThat(
            session
                .prepare("INSERT INTO t (day, id) VALUES (?, ?)", new Cancellation())
                .parameters())
        .containsExactly(Type.DATE, Type.INTEGER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ? + ?, -?, abs(?), round(price, ?), coalesce(?, id), nullif(id, ?), substr(name, ?) FROM t",
        "SELECT date_trunc('month', ?), day + ?, day - ? * INTERVAL '1 day', INTERVAL (?) DAY FROM t",
        "SELECT sum(?), lag(min(id), ?) OVER (), count(*) OVER (ROWS ? PRECEDING) FROM t",
        "SELECT CASE WHEN ? THEN ? ELSE 1 END FROM t WHERE ? IS NULL OR ? IN (SELECT id FROM t)",
        "FROM generate_series(?, ?) OFFSET ?"
      })
  void preparesWithoutKnowingTheValues(String sql) {
    long marks = sql.chars().filter(c -> c == '?').count();
    assertThat(session.prepare(sql, new Cancellation()).parameters()).hasSize((int) marks);
  }

  @Test
  void aValueIsNeverRoundedToMatch() {
    assertThat(ids("id = ?", 1.4)).isEmpty();
    assertThat(ids("id > ?", new BigDecimal("1.6"))).containsExactly(2);
    assertThat(ids("id < ?", 5_000_000_000L)).containsExactly(1, 2);
    assertThat(ids("price = ?", "1.504")).isEmpty();
    assertThat(ids("price = ?", "1.5")).containsExactly(1);
    assertThat(ids("day = ?", LocalDateTime.parse("2024-02-29T10:00"))).isEmpty();
  }

  @Test
  void textAndNullServeAnyType() {
    assertThat(ids("day = ?", "2024-02-29")).containsExactly(1);
    assertThat(ids("day IS NOT DISTINCT FROM ?", (Object) null)).containsExactly(2);
    assertThat(ids("day + ? = DATE '2024-03-01'", 1)).containsExactly(1);
    assertThat(ids("? IS NULL OR name = ?", null, null)).containsExactly(1, 2);
    assertThat(Sessions.column(session, "SELECT id FROM t ORDER BY id LIMIT ? OFFSET ?", "1", 1))
        .containsExactly(2);
  }

  @Test
  void aParameterCanBeAGroupingKeyOrAUnit() {
    assertThat(Sessions.column(session, "SELECT id / ? AS k FROM t GROUP BY k", 5))
        .containsExactly(0);
    assertThat(ids("date_trunc(?, day) = DATE '2024-02-01'", "month")).containsExactly(1);
  }

  @Test
  void wrongValuesAreNamed() {
    assertFails(
        ErrorCode.INVALID_CAST, "Parameter 1 must be a number, not 'x'", () -> ids("id = ?", "x"));
    assertFails(ErrorCode.INVALID_ARGUMENT, "1 parameters, but 0 values", () -> ids("id = ?"));
    assertFails(ErrorCode.INVALID_ARGUMENT, "0 parameters, but 1 values", () -> ids("true", 1));
    assertFails(
        ErrorCode.OVERFLOW, "out of range", () -> ids("id = ?", new BigDecimal("1e999999999")));
    assertFails(
        ErrorCode.INVALID_QUERY,
        "cannot have parameters",
        () -> execute(session, "CREATE VIEW v AS SELECT ?", 1));
  }

  private List<Object> ids(String condition, Object... values) {
    return Sessions.column(session, "SELECT id FROM t WHERE " + condition + " ORDER BY id", values);
  }
}

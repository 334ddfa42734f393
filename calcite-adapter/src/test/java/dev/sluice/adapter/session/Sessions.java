package dev.sluice.adapter.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Values;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Shorthands for tests of sessions. */
final class Sessions {
  private Sessions() {}

  static Session open(Path folder) {
    return Session.open(folder, Settings.defaults().with("threads", "2"), Access.FULL);
  }

  static Result execute(Session session, String sql, Object... parameters) {
    return session.execute(sql, Arrays.asList(parameters), new Cancellation());
  }

  /** The first column of a query's rows. */
  static List<Object> column(Session session, String sql, Object... parameters) {
    return drain((Result.Rows) execute(session, sql, parameters));
  }

  static List<Object> drain(Result.Rows rows) {
    try (rows) {
      List<Object> values = new ArrayList<>();
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.rows(); row++) {
          values.add(Values.get(batch.column(0), row));
        }
      }
      return values;
    }
  }

  static void assertFails(ErrorCode code, String message, Runnable action) {
    assertThatThrownBy(action::run)
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(SluiceException.class, e -> assertThat(e.code()).isEqualTo(code));
  }
}

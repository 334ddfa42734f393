package dev.sluice.adapter.client;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Failures as the subclasses of SQLException that JDBC prescribes for their SQLStates. */
public final class SqlErrors {
  private SqlErrors() {}

  /** Runs a call into the engine, and translates its failure. */
  public static <T extends @Nullable Object> T call(Supplier<T> action) throws SQLException {
    try {
      return action.get();
    } catch (RuntimeException | OutOfMemoryError e) {
      throw of(SluiceException.from(e));
    }
  }

  public static void run(Runnable action) throws SQLException {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  public static SQLException of(SluiceException failure) {
    String message = failure.getMessage();
    String state = failure.code().sqlState();
    if (failure.code() == ErrorCode.TIMEOUT) {
      return new SQLTimeoutException(message, state, failure);
    }
    return switch (state.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, state, failure);
      case "0A" -> new SQLFeatureNotSupportedException(message, state, failure);
      case "22" -> new SQLDataException(message, state, failure);
      case "23" -> new SQLIntegrityConstraintViolationException(message, state, failure);

      case "40" -> new SQLTransactionRollbackException(message, state, failure);
      case "42" -> new SQLSyntaxErrorException(message, state, failure);
      default -> new SQLException(message, state, failure);
    };
  }

  public static SQLException of(ErrorCode code, String message) {
    return of(new SluiceException(code, message));
  }

  public static SQLException unsupported(String feature) {
    return of(SluiceException.unsupported(feature));
  }

  public static SQLException invalid(String message) {
    return of(ErrorCode.INVALID_ARGUMENT, message);
  }

  /** A call that the object's state does not allow, such as one after closing it. */
  public static SQLException wrongState(String message) {
    return new SQLException(message, "55000");
  }

  public static void requireNotNegative(String what, long value) throws SQLException {
    if (value < 0) {
      throw invalid("The " + what + " cannot be negative: " + value);
    }
  }

  /** The index from 0 for a position from 1. */
  public static int index(String what, int position, int count) throws SQLException {
    if (position < 1 || position > count) {
      throw new SQLException("There is no " + what + " " + position + " among " + count, "07009");
    }
    return position - 1;
  }
}

package dev.sluice.runtime.expr.function;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The boxed arguments of one call, none of them NULL. */
record Row(@Nullable Object[] values) {
  String text(int index) {
    return get(index, String.class);
  }

  long integer(int index) {
    return get(index, Number.class).longValue();
  }

  double real(int index) {
    return get(index, Number.class).doubleValue();
  }

  <T> T get(int index, Class<T> type) {
    return type.cast(Objects.requireNonNull(values[index]));
  }
}

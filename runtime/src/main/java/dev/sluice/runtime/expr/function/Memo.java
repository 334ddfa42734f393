package dev.sluice.runtime.expr.function;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Remembers the last pattern that was compiled, with its options: it seldom changes by the row. */
final class Memo<T> {
  private final BiFunction<String, String, T> compiler;
  private String pattern = "";
  private String options = "";
  private @Nullable T compiled;

  Memo(BiFunction<String, String, T> compiler) {
    this.compiler = compiler;
  }

  T get(String newPattern, String newOptions) {
    if (compiled == null || !pattern.equals(newPattern) || !options.equals(newOptions)) {
      compiled = compiler.apply(newPattern, newOptions);
      pattern = newPattern;
      options = newOptions;
    }
    return compiled;
  }
}

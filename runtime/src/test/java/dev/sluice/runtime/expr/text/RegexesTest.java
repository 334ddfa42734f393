package dev.sluice.runtime.expr.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The timeout only turns a hang into a failure. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RegexesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      ᲀ+ i вВᲀ true
      (?i)\\x{1c80} c В true
      (?i:x)ᲀ c XВ false
      ((?i)x)ᲀ c Xᲀ true
      (?-i)ᲀ i В false
      \\Q.ᲀ\\E i .В true
      \\Q.ᲀ\\E i xВ false
      [\\x80-\\x{ffff}]+ i éЖ true
      [a-c\\x{1000}-\\x{2000}-]+ i B-ᲁД true
      [a-c\\x{1000}-\\x{2000}-]+ i D false
      [][:digit:]ᲀ-ᲈ]+ i ]7Д true
      [^aᲀ-ᲈ] i ᲂ false
      [^aᲀ-ᲈ] i A false
      [^aᲀ-ᲈ] i b true
      """)
  void ignoresTheCaseOfOldCyrillicLetters(
      String regex, String flags, String text, boolean matches) {
    assertThat(Regexes.compile(regex, flags).matches(text)).isEqualTo(matches);
  }

  @Test
  void aCancelDoesNotWaitForTheCompiler() {
    Runnable cancelledOnceItRuns =
        () -> {
          if (Thread.getAllStackTraces().keySet().stream()
              .anyMatch(thread -> thread.getName().equals("sluice-regex"))) {
            throw SluiceException.cancelled();
          }
        };
    assertThatThrownBy(
            () ->
                CancelPoint.run(
                    cancelledOnceItRuns, () -> Regexes.compile("[ÿ-࿿]".repeat(600), "i")))
        .hasMessageContaining("cancelled");
  }

  @Test
  void aLongPatternReportsItsMistake() {
    assertThatThrownBy(() -> Regexes.compile("a|".repeat(400) + "(", ""))
        .hasMessageContaining("missing closing )");
  }
}

package dev.sluice.cli.script;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
  @Test
  void cutsOnlyAtSemicolonsThatEndAStatement() {
    Script script =
        Script.of(
            """
        -- it's a comment; really
        SELECT 'a;''b', "c;" /* ; */ FROM t;; SELECT 'back\\', E'it\\'s;';
        !run a;b.sql
        SELECT 1 - -1 / 2 -- no semicolon""");

    assertThat(script.rest())
        .containsExactly(
            new Script.Piece("SELECT 'a;''b', \"c;\" /* ; */ FROM t", "", 2, 1, true),
            new Script.Piece("SELECT 'back\\', E'it\\'s;'", "", 2, 39, true),
            new Script.Piece("!run a;b.sql", "", 3, 1, true),
            new Script.Piece("SELECT 1 - -1 / 2 -- no semicolon", "", 4, 1, false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELECT 1", "SELECT ';", "SELECT 1; /* open", "SELECT 1 -- ;"})
  void knowsWhenMoreMustFollow(String text) {
    assertThat(Script.isComplete(text)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-- only this", "SELECT 1; /* shut */", "SELECT (1;"})
  void knowsWhenNothingMustFollow(String text) {
    assertThat(Script.isComplete(text)).isTrue();
  }
}

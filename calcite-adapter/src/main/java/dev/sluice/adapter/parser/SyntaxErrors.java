package dev.sluice.adapter.parser;

import dev.sluice.adapter.parser.generated.ParseException;
import dev.sluice.adapter.parser.generated.SluiceParserImplConstants;
import dev.sluice.adapter.parser.generated.Token;
import dev.sluice.runtime.error.ErrorCode;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Words the parser's failures: as a feature that is missing if it is one, else as a mistake. */
final class SyntaxErrors {
  private static final int MAX_SHOWN_CHARACTERS = 40;
  private static final int MAX_SHOWN_CHOICES = 4;

  private static final List<String> STATEMENTS =
      List.of(
          "SELECT WITH VALUES CREATE DROP INSERT DELETE COPY EXPLAIN DESCRIBE SHOW SET".split(" "));

  private static final Map<String, String> MISSING = new HashMap<>();

  static {
    for (String word :
        ("ALTER ATTACH CALL GRANT MERGE PIVOT PRAGMA SUMMARIZE UNPIVOT"
                + " UPDATE MATCH_RECOGNIZE TRIGGER RETURNING REFERENCES DEFAULT CHECK REPEATABLE")
            .split(" ")) {
      MISSING.put(word, word);
    }
    for (String word : List.of("BEGIN", "COMMIT", "ROLLBACK", "SAVEPOINT")) {
      MISSING.put(word, "transactions; each statement takes effect at once");
    }
    MISSING.put("[", "arrays as values");
    MISSING.put("{", "structs and maps");

    MISSING.put("$", "$ for parameters or quoting; write ? for a parameter");

    MISSING.put("SAMPLE", "USING SAMPLE; write TABLESAMPLE BERNOULLI (percent)");
  }

  private SyntaxErrors() {}

  static SqlError of(ParseException failure) {
    Token before = failure.currentToken;
    Token token = before.next;
    String feature = missingFeature(before, token);
    // The end of the text has no place of its own.
    boolean atEnd = token.kind == SluiceParserImplConstants.EOF;
    int line = Math.max(1, atEnd ? before.endLine : token.beginLine);
    int column = atEnd ? before.endColumn + 1 : token.beginColumn;
    return feature != null
        ? new SqlError(ErrorCode.UNSUPPORTED, "Not supported: " + feature, line, column)
        : new SqlError(ErrorCode.SYNTAX, reason(failure, before, token), line, column);
  }

  /** A character as it can be told from its look-alikes. */
  static String describe(char character) {
    return character > ' ' && character < 0x7f
        ? String.valueOf(character)
        : "U+%04X (%s)".formatted((int) character, Character.getName(character));
  }

  /** The word may have been taken for an alias, in which case the parser stopped after it. */
  private static @Nullable String missingFeature(Token before, Token token) {
    if (token.kind == SluiceParserImplConstants.LBRACE && before.image == null) {
      return "stored procedures";
    }
    String feature = MISSING.get(token.image.toUpperCase(Locale.ROOT));
    return feature != null || before.image == null
        ? feature
        : MISSING.get(before.image.toUpperCase(Locale.ROOT));
  }

  private static String reason(ParseException failure, Token before, Token token) {
    boolean first = before.image == null;
    if (token.kind == SluiceParserImplConstants.EOF) {
      return first
          ? "The statement is empty"
          : "Syntax error: the statement ends too early" + expected(failure);
    }
    if (before.kind == SluiceParserImplConstants.SEMICOLON) {
      return "Only one statement can be run at a time";
    }
    if (token.kind == SluiceParserImplConstants.QUOTE
        || token.kind == SluiceParserImplConstants.DOUBLE_QUOTE) {
      return "Syntax error: the quote is never closed";
    }
    String shown =
        token.image.length() > MAX_SHOWN_CHARACTERS
            ? token.image.substring(0, MAX_SHOWN_CHARACTERS) + "..."
            : token.image;
    String hint = first ? Suggestions.didYouMean(token.image, STATEMENTS) : expected(failure);
    return "Syntax error at \"" + shown + "\"" + hint;
  }

  /** What could have come instead, if that is few enough things to help. */
  private static String expected(ParseException failure) {
    Set<String> choices = new LinkedHashSet<>();
    for (int[] sequence : failure.expectedTokenSequences) {
      if (sequence[0] == SluiceParserImplConstants.IDENTIFIER) {
        return "";
      }
      String image = failure.tokenImage[sequence[0]];
      if (image.startsWith("\"")) {
        choices.add(image);
      } else if (sequence[0] == SluiceParserImplConstants.QUOTED_STRING) {
        choices.add("text in single quotes");
      }
    }
    if (choices.contains("\")\"") && choices.size() > MAX_SHOWN_CHOICES) {
      return "; a \")\" may be missing";
    }
    return choices.isEmpty() || choices.size() > MAX_SHOWN_CHOICES
        ? ""
        : "; expected " + String.join(" or ", choices);
  }
}

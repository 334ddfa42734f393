package dev.sluice.adapter.parser;

import dev.sluice.adapter.parser.generated.ParseException;
import dev.sluice.adapter.parser.generated.SimpleCharStream;
import dev.sluice.adapter.parser.generated.SluiceParserImpl;
import dev.sluice.adapter.parser.generated.SluiceParserImplTokenManager;
import dev.sluice.adapter.parser.generated.Token;
import dev.sluice.adapter.parser.generated.TokenMgrError;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.ErrorCode;
import java.io.IOException;
import java.io.StringReader;
import java.util.Objects;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.validate.SqlConformanceEnum;

/** Turns SQL text into a {@link ParsedStatement}. */
public final class Parser {
  private Parser() {}

  /**
   * Parses one statement. The calling thread needs the stack for {@link Limits#MAX_DEPTH} levels.
   */
  public static ParsedStatement parse(String sql) {
    if (sql.length() > Limits.MAX_LENGTH) {
      throw Limits.exceeded("characters", Limits.MAX_LENGTH);
    }
    Tokens tokens = new Tokens(sql);
    SluiceParserImpl parser = new SluiceParserImpl(tokens);
    parser.setQuotedCasing(Casing.UNCHANGED);
    parser.setUnquotedCasing(Casing.UNCHANGED);
    parser.setIdentifierMaxLength(Limits.MAX_NAME_LENGTH);
    parser.setConformance(SqlConformanceEnum.LENIENT);
    try {
      return parser.StatementEof();
    } catch (ParseException e) {
      throw SyntaxErrors.of(e);
    } catch (CalciteContextException e) {
      String reason = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw new SqlError(
          ErrorCode.SYNTAX, String.valueOf(reason), e.getPosLine(), e.getPosColumn());
    }
  }

  /** The lexer, with a check that stops the parser from recursing without bound. */
  private static final class Tokens extends SluiceParserImplTokenManager {
    private int openBrackets;

    /** Prefix operators in a row, and joins whose ON has not come yet, also nest. */
    private int prefixes;

    private int openJoins;

    Tokens(String sql) {
      // A byte-order mark starts many a script saved on Windows.
      super(characters(sql.startsWith("\ufeff") ? sql.substring(1) : sql), DQID);
    }

    private static SimpleCharStream characters(String sql) {
      return new SimpleCharStream(new StringReader(sql), 1, 1, sql.length() + 2) {
        {
          setTabSize(1);
        }

        @Override
        public char readChar() throws IOException {
          CancelPoint.checkAt(bufpos);
          return super.readChar();
        }
      };
    }

    @Override
    public Token getNextToken() {
      Token token;
      try {
        token = super.getNextToken();
      } catch (TokenMgrError e) {
        boolean inComment = String.valueOf(e.getMessage()).contains("<EOF>");
        throw new SqlError(
            ErrorCode.SYNTAX,
            inComment
                ? "Syntax error: the comment is never closed"
                : "Syntax error at the character " + SyntaxErrors.describe(curChar),
            input_stream.getBeginLine(),
            input_stream.getBeginColumn());
      }
      count(token.kind);
      return token;
    }

    private void count(int kind) {
      switch (kind) {
        case LPAREN, LBRACE, LBRACE_FN, LBRACE_D, LBRACE_T, LBRACE_TS, CASE -> openBrackets++;
        case RPAREN, RBRACE, END -> openBrackets = Math.max(0, openBrackets - 1);
        case JOIN -> openJoins++;
        case ON, USING, CROSS, NATURAL -> openJoins--;
        default -> {}
      }
      prefixes = kind == NOT || kind == MINUS || kind == PLUS ? prefixes + 1 : 0;
      if (openBrackets + prefixes + Math.max(0, openJoins) > Limits.MAX_DEPTH) {
        throw Limits.tooDeep();
      }
    }
  }
}

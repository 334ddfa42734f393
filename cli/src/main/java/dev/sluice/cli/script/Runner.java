package dev.sluice.cli.script;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import dev.sluice.cli.output.Console;
import dev.sluice.cli.output.Format;
import dev.sluice.cli.output.OutputFailure;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.vector.Batch;
import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** Runs scripts on one thread; any other may cancel. */
public final class Runner {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAX_NESTED_FILES = 16;

  private final Backend backend;
  private final Console console;
  private final BiConsumer<String, Profile> profiles;
  private Format format;
  private volatile Cancellation cancellation = new Cancellation();
  private int nestedFiles;
  private boolean quit;

  /** A statement failed, and the user has been told. */
  public static final class Reported extends SluiceException {
    private static final long serialVersionUID = 1;

    Reported(SluiceException failure) {
      super(failure.code(), failure.getMessage(), failure);
    }
  }

  /** A runner that hands on the SQL and the profile of each query that keeps one. */
  public Runner(
      Backend backend, Console console, Format format, BiConsumer<String, Profile> profiles) {
    this.backend = backend;
    this.console = console;
    this.format = format;
    this.profiles = profiles;
  }

  /** Runs statements until one fails, which is then {@link Reported}. */
  public void run(Script script) {
    Script.Piece piece;
    while (!quit && (piece = script.next()) != null) {
      run(piece);
    }
  }

  public void run(Script.Piece piece) {
    reporting(piece, piece.isCommand() ? () -> command(piece.text()) : () -> execute(piece.text()));
  }

  /** Does something with a statement, and shows where in it any failure lies. */
  public void reporting(Script.Piece piece, Runnable action) {
    try {
      action.run();
    } catch (Reported e) {
      throw e;
    } catch (SluiceException e) {
      console.err().println(ErrorReport.of(e, piece));
      throw new Reported(e);
    }
  }

  public void run(Path file) {
    if (nestedFiles == MAX_NESTED_FILES) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, file + " runs itself");
    }
    nestedFiles++;
    try (Reader in = Files.newBufferedReader(file)) {
      run(new Script(in, file.toString()));
    } catch (IOException e) {
      String cause = e instanceof NoSuchFileException ? "there is no such file" : e.toString();
      throw new SluiceException(ErrorCode.BAD_FILE, "Cannot read " + file + ": " + cause, e);
    } finally {
      nestedFiles--;
    }
  }

  public void cancel() {
    cancellation.cancel();
  }

  public boolean hasQuit() {
    return quit;
  }

  private void command(String line) {
    String[] words = line.replaceAll("^!|;$", "").strip().split("\\s+", 2);
    String argument = words.length == 1 ? "" : words[1];
    Command command = Command.named(words[0]);
    command.check(argument);
    switch (command) {
      case TABLES -> execute("SHOW TABLES");
      case DESCRIBE -> execute("DESCRIBE " + argument);
      case OUTPUT_FORMAT ->
          format =
              Arrays.stream(Format.values())
                  .filter(known -> known.name().equalsIgnoreCase(argument))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new SluiceException(
                              ErrorCode.INVALID_ARGUMENT,
                              "The formats are " + List.of(Format.values())));
      case RUN -> run(Path.of(argument));
      case QUIT -> quit = true;
    }
  }

  private void execute(String sql) {
    long started = System.nanoTime();
    cancellation = new Cancellation();
    String summary;
    try (ProgressBar bar = new ProgressBar(console)) {
      Result result = backend.execute(sql, List.of(), cancellation);
      if (result instanceof Result.Rows rows) {
        summary = count(print(sql, rows, bar));
      } else {
        long written = ((Result.Count) result).rows();
        summary = written == 0 ? "Done" : count(written) + " written";
      }
    }
    if (console.errIsTerminal()) {
      console
          .err()
          .format(Locale.ROOT, "%s (%.3f s)%n", summary, (System.nanoTime() - started) / 1e9);
    }
  }

  private long print(String sql, Result.Rows rows, ProgressBar bar) {
    try (rows) {
      bar.follow(rows::progress);
      OutputStream out = new BufferedOutputStream(erasing(bar), BUFFER_BYTES);
      // A query that fails before its first row writes nothing, not even a heading.
      Batch batch = rows.next();
      BatchWriter writer = format.open(out, rows.columns(), console.outIsTerminal());
      long count = 0;
      for (; batch != null; batch = rows.next()) {
        cancellation.check();
        writer.write(batch);
        out.flush();
        count += batch.rows();
      }
      writer.finish();
      out.flush();
      Profile profile = rows.profile();
      if (profile != null) {
        profiles.accept(sql, profile);
      }
      return count;
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }

  /** Standard output, which takes the bar away before it writes where that may stand. */
  private OutputStream erasing(ProgressBar bar) {
    return new FilterOutputStream(console.out()) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        bar.close();
        out.write(bytes, offset, length);
      }
    };
  }

  private static String count(long rows) {
    return String.format(Locale.ROOT, "%,d %s", rows, rows == 1 ? "row" : "rows");
  }
}

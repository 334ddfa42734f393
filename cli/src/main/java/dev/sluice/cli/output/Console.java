package dev.sluice.cli.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * The standard streams. Results go to {@code out} and everything else to {@code err}.
 *
 * @param terminals the numbers of those that are terminals, such as "012"
 */
public record Console(InputStream in, OutputStream out, PrintWriter err, String terminals) {
  /** Java cannot ask whether one stream is a terminal, so the launcher says. */
  public static Console system() {
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true),
        System.getProperty("sluice.terminals", ""));
  }

  public boolean isInteractive() {
    return inIsTerminal() && outIsTerminal();
  }

  public boolean inIsTerminal() {
    return terminals.contains("0");
  }

  public boolean outIsTerminal() {
    return terminals.contains("1");
  }

  public boolean errIsTerminal() {
    return terminals.contains("2");
  }

  public void println(String line) {
    try {
      out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }
}

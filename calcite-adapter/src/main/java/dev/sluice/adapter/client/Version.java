package dev.sluice.adapter.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Sluice's version, as the build recorded it. */
public final class Version {
  public static final String TEXT = read();
  public static final int MAJOR = part(0);
  public static final int MINOR = part(1);

  private Version() {}

  private static String read() {
    try (InputStream in = Version.class.getResourceAsStream("version.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Zero when an IDE has copied the resource without filling it in. */
  private static int part(int index) {
    return Character.isDigit(TEXT.charAt(0)) ? Integer.parseInt(TEXT.split("\\D")[index]) : 0;
  }
}

package dev.sluice.formats.csv;

import dev.sluice.runtime.memory.Memory;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Where the fields of some rows lie in a {@link TextBuffer}, row after row, without quotes. */
final class Fields {
  /** Set in the length of a field that was in quotes. */
  private static final int QUOTED = 1 << 31;

  private static final int EXCERPT_LENGTH = 40;

  private long[] addresses = new long[64];
  private int[] lengths = new int[64];

  long address(int field) {
    return addresses[field];
  }

  int length(int field) {
    return lengths[field] & ~QUOTED;
  }

  boolean isQuoted(int field) {
    return lengths[field] < 0;
  }

  void set(int field, long address, long end, boolean quoted) {
    if (field >= lengths.length) {
      addresses = Arrays.copyOf(addresses, 2 * field);
      lengths = Arrays.copyOf(lengths, 2 * field);
    }
    addresses[field] = address;
    lengths[field] = (int) (end - address) | (quoted ? QUOTED : 0);
  }

  /** Narrows a field to leave out the spaces and tabs around it. */
  void trim(int field) {
    long from = address(field);
    long to = from + length(field);
    while (from < to && isSpace(Memory.getByte(from))) {
      from++;
    }
    while (from < to && isSpace(Memory.getByte(to - 1))) {
      to--;
    }
    set(field, from, to, isQuoted(field));
  }

  /** Whether these fields hold nothing but spaces, and have no quotes that would make them text. */
  boolean areBlank(int from, int to, boolean ignoreQuotes) {
    for (int field = from; field < to; field++) {
      if (isQuoted(field) && !ignoreQuotes) {
        return false;
      }
      for (int i = 0; i < length(field); i++) {
        if (!isSpace(Memory.getByte(address(field) + i))) {
          return false;
        }
      }
    }
    return true;
  }

  boolean matches(int field, byte[] text) {
    if (length(field) != text.length) {
      return false;
    }
    for (int i = 0; i < text.length; i++) {
      if (Memory.getByte(address(field) + i) != text[i]) {
        return false;
      }
    }
    return true;
  }

  byte[] bytes(int field) {
    return bytes(field, length(field));
  }

  /** As many of a field's bytes as an excerpt needs. */
  byte[] head(int field) {
    return bytes(field, Math.min(length(field), 4 * (EXCERPT_LENGTH + 1)));
  }

  String text(int field, Charset charset) {
    return new String(bytes(field), charset);
  }

  /** The start of a field, for a message. */
  String excerpt(int field) {
    return excerpt(new String(head(field), StandardCharsets.UTF_8));
  }

  static String excerpt(String text) {
    boolean cut = text.length() > EXCERPT_LENGTH;
    return "'" + (cut ? text.substring(0, EXCERPT_LENGTH) + "..." : text) + "'";
  }

  private byte[] bytes(int field, int count) {
    byte[] bytes = new byte[count];
    Memory.copy(address(field), bytes, 0, count);
    return bytes;
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || b == '\t';
  }
}

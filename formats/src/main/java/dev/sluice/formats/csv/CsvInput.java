package dev.sluice.formats.csv;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.error.SluiceException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a file, as bytes in which ASCII stands for itself: unpacked, without its byte-order
 * mark, and turned into UTF-8 unless it is that already or has one byte to a character. Offsets
 * count these bytes.
 */
final class CsvInput {
  static final String ENCODING_HINT = "state the encoding with read_csv(..., encoding => '...')";

  private static final int HEAD_BYTES = 512;
  private static final int BUFFER_BYTES = 1 << 16;

  private enum Packing {
    PLAIN,
    GZIP,
    ZSTD
  }

  private record Mark(String hex, String charset) {}

  private static final List<Mark> MARKS =
      List.of(
          new Mark("efbbbf", "UTF-8"),
          new Mark("fffe0000", "UTF-32LE"),
          new Mark("0000feff", "UTF-32BE"),
          new Mark("fffe", "UTF-16LE"),
          new Mark("feff", "UTF-16BE"));

  private final FileVersion file;
  private final Packing packing;
  private final int markBytes;
  private final @Nullable Charset charset;
  private final boolean transcoded;

  CsvInput(FileVersion file, @Nullable Charset stated) {
    this.file = file;
    byte[] head;
    try (InputFile input = new InputFile(file)) {
      String magic = HexFormat.of().formatHex(input.read(0, (int) Math.min(7, file.size())));
      this.packing = packing(magic);
      try (InputStream unpacked = unpack(input.stream(0))) {
        head = unpacked.readNBytes(HEAD_BYTES);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    String hex = HexFormat.of().formatHex(head);
    Mark mark = MARKS.stream().filter(m -> hex.startsWith(m.hex())).findFirst().orElse(null);
    this.markBytes = mark == null ? 0 : mark.hex().length() / 2;
    if (mark != null) {
      this.charset = Charset.forName(mark.charset());
    } else {
      this.charset = stated != null ? stated : unmarkedUtf16(head);
    }
    this.transcoded = charset != null && !keepsAscii(charset);
  }

  FileVersion file() {
    return file;
  }

  /** The file's encoding, if it was stated or its first bytes show it. */
  @Nullable Charset charset() {
    return charset;
  }

  /** The encoding of the bytes that {@link #open} gives, if it is known. */
  @Nullable Charset streamCharset() {
    return transcoded ? StandardCharsets.UTF_8 : charset;
  }

  boolean isNamedTsv() {
    return file.path().toString().matches("(?i).*\\.tsv(\\.\\w+)?");
  }

  /** Whether reading can start anywhere at no cost. */
  boolean isSeekable() {
    return packing == Packing.PLAIN && !transcoded;
  }

  /** The length of the text, if it {@link #isSeekable}. */
  long seekableBytes() {
    return file.size() - markBytes;
  }

  /** Some bytes from an offset on, each taken as one character. */
  String head(long offset, int maxBytes) {
    try (InputStream text = open(offset)) {
      return new String(text.readNBytes(maxBytes), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The text from an offset on. Closing the stream closes the file. */
  InputStream open(long offset) throws IOException {
    InputFile input = new InputFile(file);
    try {
      InputStream text = isSeekable() ? input.stream(markBytes + offset) : decode(input, offset);
      return new FilterInputStream(text) {
        @Override
        public void close() throws IOException {
          try (input) {
            super.close();
          }
        }
      };
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /** The offset at which the line after the first {@code lines} starts, or the end. */
  long skipLines(int lines) {
    return walk(Long.MAX_VALUE, lines).offset();
  }

  /** The number, from 1, of the line that has this byte. */
  long lineOf(long offset) {
    return walk(offset, Long.MAX_VALUE).lines() + 1;
  }

  SluiceException report(MalformedRow fault) {
    return file.damaged("line %d %s".formatted(lineOf(fault.offset()), fault.getMessage()), null);
  }

  SluiceException unreadable(IOException failure) {
    String reason =
        failure instanceof CharacterCodingException
            ? "it is not valid " + charset + "; " + ENCODING_HINT
            : "its compressed data is damaged or cut short (" + failure.getMessage() + ")";
    return file.damaged(reason, failure);
  }

  private record Place(long offset, long lines) {}

  private Place walk(long maxOffset, long maxLines) {
    byte[] bytes = new byte[BUFFER_BYTES];
    long offset = 0;
    long lines = 0;
    boolean afterReturn = false;
    try (InputStream text = open(0)) {
      for (int count = text.read(bytes); count >= 0; count = text.read(bytes)) {
        for (int i = 0; i < count; i++, offset++) {
          boolean endsPair = afterReturn && bytes[i] == '\n';
          if (offset >= maxOffset || (lines == maxLines && !endsPair)) {
            return new Place(offset, lines);
          }
          afterReturn = bytes[i] == '\r';
          lines += afterReturn || (bytes[i] == '\n' && !endsPair) ? 1 : 0;
        }
      }
      return new Place(offset, lines);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private InputStream decode(InputFile input, long offset) throws IOException {
    InputStream bytes = unpack(input.stream(0));
    try {
      bytes.skipNBytes(markBytes);
      InputStream text = transcoded && charset != null ? new Utf8Stream(bytes, charset) : bytes;
      text.skipNBytes(offset);
      return text;
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  private InputStream unpack(InputStream raw) throws IOException {
    return switch (packing) {
      case PLAIN -> raw;
      case ZSTD -> new ZstdInputStreamNoFinalizer(raw);
      case GZIP ->
          new GZIPInputStream(
              new FilterInputStream(raw) {
                // The JDK looks for a further gzip member only if bytes are said to be available.
                @Override
                public int available() {
                  return 1;
                }
              },
              BUFFER_BYTES);
    };
  }

  private Packing packing(String magic) {
    // Hadoop's codecs write no magic number, and show only in the name.
    if (magic.matches("425a683[1-9]314159|fd377a585a00..|04224d18.*|ff060000734e61")
        || file.path().toString().matches("(?is).*\\.(deflate|snappy|lz4|lzo)")) {
      throw file.damaged("of compressed files, only gzip and zstd can be read; unpack it", null);
    }
    if (magic.startsWith("1f8b")) {
      return Packing.GZIP;
    }
    return magic.matches("(28b52ffd|5.2a4d18).*") ? Packing.ZSTD : Packing.PLAIN;
  }

  /** Delimiters and digits give UTF-16 away: each has a zero byte, always on the same side. */
  private static @Nullable Charset unmarkedUtf16(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most <= head.length / 8 || most < 8 * Math.min(zeros[0], zeros[1])) {
      return null;
    }
    return zeros[1] == most ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  private static boolean keepsAscii(Charset charset) {
    String probe = "\t\n\r \",;|.09AZaz\\";
    return charset.equals(StandardCharsets.UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && Arrays.equals(probe.getBytes(charset), probe.getBytes(StandardCharsets.US_ASCII)));
  }
}

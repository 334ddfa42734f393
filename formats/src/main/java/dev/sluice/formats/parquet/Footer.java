package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.file.InputFile;
import dev.sluice.formats.file.StoredInterval;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.apache.parquet.format.FileMetaData;

/** Finds the metadata at the end of a file, before its own length and the magic bytes. */
final class Footer {
  static final String MAGIC = "PAR1";

  /** How the name of the program starts in a file that Sluice wrote. */
  static final String WRITER = "sluice ";

  /**
   * The key under which version 1 of Sluice's files lists the INTERVAL columns that count months,
   * by position.
   */
  static final String MONTH_INTERVALS = "sluice.monthIntervals";

  private static final String ENCRYPTED_MAGIC = "PARE";
  private static final int TAIL = 8;

  private Footer() {}

  static String intervalKey(String column) {
    return StoredInterval.KEY + "." + column;
  }

  static FileMetaData read(InputFile file) {
    require(file.size() >= MAGIC.length() + TAIL, "it is too short to be a Parquet file");
    byte[] tail = file.read(file.size() - TAIL, TAIL);
    String magic = new String(tail, 4, 4, StandardCharsets.ISO_8859_1);
    require(!magic.equals(ENCRYPTED_MAGIC), "encrypted Parquet files are not supported");
    require(magic.equals(MAGIC), "it is not a Parquet file, or it is cut short");
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    long start = file.size() - TAIL - length;
    file.checkRange(start, length);
    InputStream in = new BufferedInputStream(file.stream(start), 64 * 1024);
    return Thrift.read(new FileMetaData(), in, length, "its footer");
  }
}

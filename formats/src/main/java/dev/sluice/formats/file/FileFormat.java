package dev.sluice.formats.file;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats, and the file names that announce them. */
public enum FileFormat {
  PARQUET("parquet|parq|pq"),
  ARROW("arrow|arrows|feather|ipc"),
  CSV("(csv|tsv)(\\.(gz|zst))?");

  /** Stands between the items of an option that was given as a list, which may hold commas. */
  public static final String LIST_SEPARATOR = "\0";

  private final Pattern extension;

  FileFormat(String extensions) {
    this.extension = Pattern.compile("(?<=.)\\.(" + extensions + ")$", Pattern.CASE_INSENSITIVE);
  }

  /** The format that a file's extension stands for, if any. */
  public static @Nullable FileFormat ofName(Path file) {
    String name = String.valueOf(file.getFileName());
    for (FileFormat format : values()) {
      if (format.extension.matcher(name).find()) {
        return format;
      }
    }
    return null;
  }

  /** The format that a file's first bytes stand for. What is not binary is taken for CSV. */
  public static FileFormat ofContents(FileVersion version) {
    try (InputFile file = new InputFile(version)) {
      byte[] head = file.read(0, (int) Math.min(6, file.size()));
      String magic = new String(head, StandardCharsets.ISO_8859_1);
      if (magic.startsWith("PAR1")) {
        return PARQUET;
      }
      return magic.equals("ARROW1") || magic.startsWith("\377\377\377\377") ? ARROW : CSV;
    }
  }

  /** A file's or folder's name without the extension of a format. */
  public static String baseName(Path file) {
    String name = String.valueOf(file.getFileName());
    FileFormat format = ofName(file);
    return format == null ? name : format.extension.matcher(name).replaceFirst("");
  }
}

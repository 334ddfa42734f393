package dev.sluice.formats.output;

import dev.sluice.formats.file.BatchWriter;
import dev.sluice.formats.file.ColumnRules;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One file being written. Until {@link #commit}, whatever was at its path stays as it is. */
public final class FileOutput implements AutoCloseable {
  private final Path path;
  private final PendingFile file;
  private final Reservation memory;
  private final BatchWriter writer;
  private long rows;

  private FileOutput(
      Path path, OutputFormat format, List<Field> fields, MemoryPool pool, Runnable checkCancelled)
      throws IOException {
    this.path = path;
    this.file = new PendingFile(path);
    this.memory = pool.reserve("writing " + path.getFileName());
    try {
      file.inheritPermissions();
      this.writer =
          format.writer(new CancellableStream(file.stream(), checkCancelled), fields, memory);
    } catch (IOException | RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /**
   * Starts a file.
   *
   * @param options as COPY takes them; by default the path's extension decides the format
   */
  public static FileOutput create(
      Path path, List<Field> fields, Map<String, String> options, MemoryPool pool) {
    return create(path, fields, options, pool, () -> {});
  }

  /** As the other, and polls {@code checkCancelled} while it encodes rows that it has gathered. */
  public static FileOutput create(
      Path path,
      List<Field> fields,
      Map<String, String> options,
      MemoryPool pool,
      Runnable checkCancelled) {
    try {
      return new FileOutput(
          path,
          new OutputFormat(path, options),
          ColumnRules.distinct(fields),
          pool,
          checkCancelled);
    } catch (IOException e) {
      throw FileVersion.cannot("write", path, e);
    }
  }

  public void write(Batch batch) {
    try {
      writer.write(batch);
      rows += batch.rows();
    } catch (IOException e) {
      throw FileVersion.cannot("write", path, e);
    }
  }

  /** Puts the finished file in its place, and returns how many rows it has. */
  public long commit() {
    try {
      writer.finish();
      file.publish();
      return rows;
    } catch (IOException e) {
      throw FileVersion.cannot("write", path, e);
    }
  }

  /** Leaves nothing behind but a committed file. */
  @Override
  public void close() {
    try (memory) {
      file.close();
    } catch (IOException e) {
      throw FileVersion.cannot("write", path, e);
    }
  }
}

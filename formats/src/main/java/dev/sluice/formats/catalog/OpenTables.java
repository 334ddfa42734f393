package dev.sluice.formats.catalog;

import dev.sluice.formats.arrow.ArrowTable;
import dev.sluice.formats.csv.CsvFiles;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.formats.file.FileVersion;
import dev.sluice.formats.parquet.ParquetTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Remembers the table last opened for each request, for as long as its files do not change. */
final class OpenTables {
  /** Beyond this many requests, the one least recently made is forgotten. */
  private static final int CAPACITY = 4096;

  private static final long LOCK_POLL_MILLIS = 20;

  private final MemoryPool memory;

  private final Consumer<Table> onStale;
  private final Map<TableRequest, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);

  OpenTables(MemoryPool memory, Consumer<Table> onStale) {
    this.memory = memory;
    this.onStale = onStale;
  }

  FileTable open(TableRequest request, List<Path> files, FileAccess access) {
    if (files.isEmpty()) {
      forget(request::equals);
      throw noFile(request.name());
    }
    return slot(request).open(request, files, access);
  }

  static SluiceException noFile(String path) {
    return new SluiceException(ErrorCode.UNKNOWN_TABLE, "No file found for '" + path + "'");
  }

  @Nullable String fingerprint(Table table, Predicate<TableRequest> among) {
    for (Map.Entry<TableRequest, Slot> entry : snapshot()) {
      Opened opened = entry.getValue().current.get();
      if (opened != null && opened.table().equals(table) && among.test(entry.getKey())) {
        Path root = entry.getKey().root();
        return opened.parts().stream()
            .map(file -> root.relativize(file.path()) + ":" + file.size() + ":" + file.modified())
            .collect(Collectors.joining("\n"));
      }
    }
    return null;
  }

  /** Lets go of a table of the folder that is no longer there. */
  void forgetVanished(String name) {
    forget(request -> request.name().equalsIgnoreCase(name) && !Files.exists(request.root()));
  }

  private synchronized List<Map.Entry<TableRequest, Slot>> snapshot() {
    return List.copyOf(slots.entrySet());
  }

  private synchronized void forget(Predicate<TableRequest> which) {
    for (TableRequest request : slots.keySet().stream().filter(which).toList()) {
      Objects.requireNonNull(slots.remove(request)).retire();
    }
  }

  private synchronized Slot slot(TableRequest request) {
    Slot slot = slots.computeIfAbsent(request, key -> new Slot());
    if (slots.size() > CAPACITY) {
      forget(slots.keySet().iterator().next()::equals);
    }
    return slot;
  }

  /**
   * A table as it was read.
   *
   * @param candidates all the files that were looked at
   * @param parts those of them that it is made of
   */
  private record Opened(FileTable table, List<FileVersion> candidates, List<FileVersion> parts) {}

  /** Its lock lets one thread read the files while others who want the same table wait. */
  private final class Slot {
    private final AtomicReference<@Nullable Opened> current = new AtomicReference<>();
    private final ReentrantLock lock = new ReentrantLock();
    private Map<FileVersion, FileTable> members = Map.of();
    private @Nullable CsvFiles csv;

    FileTable open(TableRequest request, List<Path> files, FileAccess access) {
      try {
        while (!lock.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          access.checkCancelled().run();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw SluiceException.cancelled();
      }
      try {
        return presentVersion(request, files, access);
      } finally {
        lock.unlock();
      }
    }

    private FileTable presentVersion(TableRequest request, List<Path> files, FileAccess access) {
      List<FileVersion> now = files.stream().map(FileVersion::of).toList();
      Opened opened = current.get();
      if (opened == null || !now.equals(opened.candidates())) {
        retire();
        PartFiles.Selection parts = PartFiles.select(request, now);
        FileTable table = read(request, parts.files(), parts.format(), access);
        if (table.fields().isEmpty()) {
          throw parts.files().get(0).damaged("it has no columns", null);
        }
        opened = new Opened(table, now, parts.files());
        current.set(opened);
      }
      return opened.table();
    }

    void retire() {
      Opened old = current.getAndSet(null);
      if (old != null) {
        onStale.accept(old.table());
      }
    }

    /** Of many files, only the new and the changed ones are read again. */
    private FileTable read(
        TableRequest request, List<FileVersion> files, FileFormat format, FileAccess access) {
      boolean single = files.get(0).path().equals(request.root());
      Function<FileVersion, String> names =
          file -> single ? request.name() : request.root().relativize(file.path()).toString();
      if (format == FileFormat.CSV) {
        csv = csv == null ? new CsvFiles(request.options().ofFormat(), memory) : csv;
        members = csv.open(files, names, access.workers());
      } else {
        request.options().requireNoneOf(format);
        Map<FileVersion, FileTable> opened = new LinkedHashMap<>();
        for (FileVersion file : files) {
          FileTable member = members.get(file);
          opened.put(file, member != null ? member : openFile(names.apply(file), file, format));
        }
        members = opened;
      }
      if (single) {
        return members.values().iterator().next();
      }
      Map<Path, FileTable> byPath = new LinkedHashMap<>();
      members.forEach((file, member) -> byPath.put(request.root().relativize(file.path()), member));
      return UnionTable.of(request.name(), byPath, request.options().hasKeys());
    }

    private static FileTable openFile(String name, FileVersion file, FileFormat format) {
      return format == FileFormat.PARQUET
          ? ParquetTable.open(name, file)
          : ArrowTable.open(name, file);
    }
  }
}

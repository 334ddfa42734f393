package dev.sluice.adapter.session;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What lasts from one statement of a session to the next. The session's lock guards it. */
final class SessionState {
  /** The others would let a server's client start threads, take memory or write elsewhere. */
  private static final Set<String> HARMLESS_SETTINGS =
      Set.of("scheduler", "batchRows", "distribute", "partitioning", "migration", "stealing");

  final Access access;
  final String user;
  final Schema schema = new Schema(this::forget);
  final PlanCache plans = new PlanCache();

  /** Any thread may close one. */
  final Set<Result.Rows> openResults = ConcurrentHashMap.newKeySet();

  private final @Nullable Path folder;
  private SharedEngine engine;
  private volatile Settings settings;
  private volatile boolean profiling;

  SessionState(@Nullable Path folder, Settings settings, Access access, String user) {
    this.folder = folder == null ? null : realFolder(folder);
    this.settings = settings;
    this.access = access;
    this.user = user;
    this.engine = SharedEngine.acquire(this.folder, settings);
  }

  String folderName() {
    return folder == null ? "" : Objects.toString(folder.getFileName(), "");
  }

  SharedEngine engine() {
    return engine;
  }

  Settings settings() {
    return settings;
  }

  boolean isProfiling() {
    return profiling;
  }

  void setProfiling(boolean profiling) {
    this.profiling = profiling;
  }

  /** Other threads or another memory limit mean another engine; open results stay with the old. */
  void set(String name, String value) {
    String setting = Settings.canonicalName(name);
    if (access != Access.FULL && !HARMLESS_SETTINGS.contains(setting)) {
      throw new SluiceException(ErrorCode.NOT_PERMITTED, "Only the server can set " + setting);
    }
    Settings changed = settings.with(setting, value);
    SharedEngine next = SharedEngine.acquire(folder, changed);
    SharedEngine unused = next;
    try {
      if (next != engine) {
        schema.moveTo(next);
        plans.clear();
        unused = engine;
        engine = next;
      }
      settings = changed;
    } finally {
      unused.release();
    }
  }

  void close() {
    try {
      openResults.forEach(Result.Rows::close);
      plans.clear();
      schema.clear();
    } finally {
      engine.release();
    }
  }

  private void forget(Table table) {
    engine.engine().forget(table);
  }

  private static Path realFolder(Path folder) {
    String problem = Files.exists(folder) ? "it is not a folder" : "it does not exist";
    try {
      if (Files.isDirectory(folder)) {
        if (Files.isReadable(folder)) {
          return folder.toRealPath();
        }
        problem = "permission denied";
      }
    } catch (IOException e) {
      problem = e.toString();
    }
    throw new SluiceException(
        ErrorCode.CANNOT_CONNECT, "Cannot open the folder " + folder + ": " + problem);
  }
}

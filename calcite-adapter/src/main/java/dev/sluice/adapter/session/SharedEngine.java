package dev.sluice.adapter.session;

import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.runtime.Engine;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The engine and the file catalog of all sessions that have the same folder, threads and memory
 * limit. It counts its users, and closes with the last of them.
 */
final class SharedEngine {
  private record Key(@Nullable Path folder, int threads, long memoryLimit) {}

  /** Its lock also guards each engine's count. */
  private static final Map<Key, SharedEngine> OPEN = new HashMap<>();

  private final Key key;
  private final Engine engine;
  private final FolderCatalog files;
  private volatile QueryStarter starter;
  private int users;

  private SharedEngine(Key key) {
    this.key = key;
    this.engine = new Engine(key.threads, key.memoryLimit);
    this.files = new FolderCatalog(key.folder, engine.memory(), engine::forget);
    this.starter = (query, options, settings) -> engine.start(query.plan(), options);
  }

  /** The caller must {@link #release} it. The folder is a real path, without links. */
  static SharedEngine acquire(@Nullable Path folder, Settings settings) {
    synchronized (OPEN) {
      Key key = new Key(folder, settings.threads(), settings.memoryLimit());
      return OPEN.computeIfAbsent(key, SharedEngine::new).retain();
    }
  }

  SharedEngine retain() {
    synchronized (OPEN) {
      users++;
      return this;
    }
  }

  void release() {
    synchronized (OPEN) {
      if (--users > 0) {
        return;
      }
      OPEN.remove(key);
    }
    engine.close();
  }

  Engine engine() {
    return engine;
  }

  QueryStarter starter() {
    return starter;
  }

  void setStarter(QueryStarter starter) {
    this.starter = starter;
  }

  FolderCatalog files() {
    return files;
  }
}

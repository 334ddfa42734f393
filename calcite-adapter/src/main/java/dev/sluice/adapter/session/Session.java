package dev.sluice.adapter.session;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One connection. Every failure is a {@link SluiceException}. */
public final class Session implements AutoCloseable {
  private final Settings settings;

  private Session(Settings settings) {
    this.settings = settings;
  }

  public static Session open(@Nullable Path folder, Settings settings, Access access) {
    return new Session(settings);
  }

  public Settings settings() {
    return settings;
  }

  /** As the SET statement does, with the limits of this session's {@link Access}. */
  public void set(String name, String value) {
    throw SluiceException.unsupported("SET");
  }

  public Prepared prepare(String sql, Cancellation cancellation) {
    throw SluiceException.unsupported("SQL");
  }

  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation) {
    throw SluiceException.unsupported("SQL");
  }

  public List<Relation> relations() {
    return List.of();
  }

  public List<Field> columns(String relation) {
    throw SluiceException.unsupported("SQL");
  }

  public List<String> functions() {
    return List.of();
  }

  public void register(String name, Table table) {
    throw SluiceException.unsupported("SQL");
  }

  @Override
  public void close() {}
}

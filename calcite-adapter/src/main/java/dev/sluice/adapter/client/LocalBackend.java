package dev.sluice.adapter.client;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Result;
import dev.sluice.adapter.session.Session;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engine in this process. */
public record LocalBackend(Session session) implements Backend {
  @Override
  public Prepared prepare(String sql, Cancellation cancellation) {
    return session.prepare(sql, cancellation);
  }

  @Override
  public Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation) {
    return session.execute(sql, parameters, cancellation);
  }

  @Override
  public List<NamedRelation> relations(Cancellation cancellation) {
    return session.relations(cancellation);
  }

  @Override
  public List<Field> columns(String relation, Cancellation cancellation) {
    return session.columns(relation, cancellation);
  }

  @Override
  public List<String> functions() {
    return session.functions();
  }

  @Override
  public boolean isAlive(Duration timeout) {
    return true;
  }

  @Override
  public void close() {
    session.close();
  }
}

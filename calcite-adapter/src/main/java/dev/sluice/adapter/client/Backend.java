package dev.sluice.adapter.client;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.NamedRelation;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.adapter.session.Result;
import dev.sluice.runtime.vector.Field;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a connection's statements run. The methods mean what those of {@link Session} do: any
 * thread may call them, and every failure is a {@link SluiceException}.
 */
public interface Backend extends AutoCloseable {
  Prepared prepare(String sql, Cancellation cancellation);

  Result execute(
      String sql, List<? extends @Nullable Object> parameters, Cancellation cancellation);

  List<NamedRelation> relations(Cancellation cancellation);

  List<Field> columns(String relation, Cancellation cancellation);

  List<String> functions();

  /** Whether statements can still be run, found out within the timeout unless that is zero. */
  boolean isAlive(Duration timeout);

  @Override
  void close();
}

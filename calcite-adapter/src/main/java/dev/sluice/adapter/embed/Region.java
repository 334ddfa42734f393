package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Cancellation;
import dev.sluice.adapter.session.Result;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** The part of a host's plan that Sluice runs. Public only because generated code calls it. */
public final class Region {
  private final Embedding embedding;
  private final RelNode plan;

  /** The plan's leaves are {@link FolderScan}s and {@link HostInput}s. */
  Region(Embedding embedding, RelNode plan) {
    this.embedding = embedding;
    this.plan = plan;
  }

  /** The result in the host's form. Each pass over it reads the inputs and runs anew. */
  public Enumerable<@Nullable Object> rows(DataContext host, Enumerable<?>[] inputs) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return new RowEnumerator(() -> start(host, inputs));
      }
    };
  }

  RelNode plan() {
    return plan;
  }

  private Result.Rows start(DataContext host, Enumerable<?>[] inputs) {
    Long timeout = DataContext.Variable.TIMEOUT.get(host);
    Cancellation cancellation = new Cancellation(Duration.ofMillis(timeout == null ? 0 : timeout));
    AtomicBoolean cancelFlag = DataContext.Variable.CANCEL_FLAG.get(host);
    Runnable check =
        () -> {
          if (cancelFlag != null && cancelFlag.get()) {
            cancellation.cancel();
          }
          cancellation.check();
        };
    HostedRun execution = new HostedRun(embedding, host, check);
    return execution.start(() -> new Translation(execution, host, List.of(inputs)).translate(plan));
  }
}

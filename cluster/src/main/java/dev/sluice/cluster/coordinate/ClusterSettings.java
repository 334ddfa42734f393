package dev.sluice.cluster.coordinate;

import dev.sluice.cluster.balance.TuningMethod;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A connection's choices about the cluster.
 *
 * @param partitioning null to choose by the cost model
 */
public record ClusterSettings(
    Distribute distribute,
    @Nullable TuningMethod partitioning,
    boolean migration,
    boolean stealing) {
  /** When to use the other nodes. */
  public enum Distribute {
    AUTO,
    ALWAYS,
    NEVER
  }

  /** From the settings' values, which have been checked. */
  public static ClusterSettings of(UnaryOperator<String> settings) {
    String method = settings.apply("partitioning");
    return new ClusterSettings(
        Distribute.valueOf(settings.apply("distribute").toUpperCase(Locale.ROOT)),
        Arrays.stream(TuningMethod.values())
            .filter(known -> known.toString().equalsIgnoreCase(method))
            .findAny()
            .orElse(null),
        settings.apply("migration").equalsIgnoreCase("on"),
        settings.apply("stealing").equalsIgnoreCase("on"));
  }
}

package dev.sluice.runtime.schedule.policy;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;

/** The values of the {@code scheduler} setting. All give the same answers. */
public enum Policy {
  /** Work stays private until a worker is idle, and is then shared upstream first. */
  PROGRESSIVE(ProgressiveSharing::new),
  /** Only the scan is shared, as in morsel-driven engines. */
  SYNCHRONOUS(pipeline -> new NoSharing()),
  /** Every batch goes through a queue that all workers share. */
  REDISTRIBUTE(RedistributedSharing::new),
  /** Every batch goes to its producer's queue, from which anyone may take. */
  DYNAMIC(DynamicSharing::new),
  /** Each operator has workers of its own, chosen in advance. */
  FIXED(FixedSharing::new);

  @SuppressWarnings("ImmutableEnumChecker")
  private final Function<Pipeline, SharingPolicy> factory;

  Policy(Function<Pipeline, SharingPolicy> factory) {
    this.factory = factory;
  }

  /** The policy that a setting names. */
  public static Policy named(String name) {
    for (Policy policy : values()) {
      if (policy.name().equalsIgnoreCase(name)) {
        return policy;
      }
    }
    throw new SluiceException(
        ErrorCode.INVALID_SETTING,
        "Unknown scheduler '%s'; choose one of %s".formatted(name, Arrays.toString(values())));
  }

  public SharingPolicy sharing(Pipeline pipeline) {
    return factory.apply(pipeline);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

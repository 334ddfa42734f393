package dev.sluice.runtime.profile;

import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.plan.Segment;
import java.util.stream.Collectors;

/** A profile as the text of EXPLAIN ANALYZE. */
public final class ProfileText {
  private final Profile profile;
  private final StringBuilder text = new StringBuilder();

  private ProfileText(Profile profile) {
    this.profile = profile;
  }

  public static String of(Profile profile) {
    ProfileText writer = new ProfileText(profile);
    PlanLine.of(profile).forEach(writer::operator);
    writer.text.append('\n');
    profile.plan().segments().forEach(writer::segment);
    writer.text.append('\n');
    profile.workers().forEach(writer::worker);
    return writer.text.append(summary(profile)).toString();
  }

  /** One line: how long, on how many workers, and how busy they were. */
  public static String summary(Profile profile) {
    int workers = profile.workers().size();
    long busy = profile.workers().stream().mapToLong(Profile.Timeline::busyNanos).sum();
    // A run that was not profiled has an elapsed time, but no timelines.
    String share = ", " + Figures.percent(busy, workers * profile.elapsedNanos()) + " busy";
    return "%s under %s on %d %sworker%s%s"
        .formatted(
            Figures.time(profile.elapsedNanos()),
            profile.scheduler(),
            workers,
            profile.simulated() ? "simulated " : "",
            workers == 1 ? "" : "s",
            busy == 0 ? "" : share);
  }

  private void operator(PlanLine line) {
    String indent = "  ".repeat(line.depth());
    text.append(indent).append(profile.label(line.node().id()));
    if (line.ends() != null) {
      text.append("  [segment ").append(line.ends().id()).append(']');
    }
    text.append('\n');
    if (line.repeated() || line.node() instanceof PlanNode.Union) {
      return;
    }
    Profile.Node node = profile.nodes().get(line.node().id());
    text.append(indent).append("  | ");
    if (node == null) {
      text.append("not run\n");
      return;
    }
    text.append(
        "rows %s (estimated %s), time %s, memory %s"
            .formatted(
                Figures.count(profile.rows(line.node())),
                Figures.count(profile.note(line.node().id()).rows()),
                Figures.time(node.nanos()),
                Figures.bytes(node.peakBytes())));
    if (node.queued() + node.split() > 0) {
      text.append(", activations shared %d, split %d".formatted(node.queued(), node.split()));
    }
    text.append('\n');
    node.details()
        .forEach(detail -> text.append(indent).append("  | ").append(detail).append('\n'));
  }

  private void segment(Segment segment) {
    text.append(
        "segment %d on workers %d-%d: "
            .formatted(segment.id(), segment.home().first(), segment.home().last()));
    String rises =
        profile.openings(segment).stream()
            .map(rise -> "at %s to %s".formatted(Figures.time(rise.time()), name(rise.node())))
            .collect(Collectors.joining(", "));
    text.append(rises.isEmpty() ? "sharing level never rose" : "sharing level rose " + rises);
    text.append('\n');
  }

  private String name(int node) {
    String label = profile.label(node);
    return label.length() > 40 ? label.substring(0, 37) + "..." : label;
  }

  private void worker(Profile.Timeline timeline) {
    long busy = timeline.busyNanos();
    long idle = Math.max(0, profile.elapsedNanos() - busy);
    text.append(
        "%s: busy %s, idle %s\n"
            .formatted(timeline.worker(), Figures.time(busy), Figures.time(idle)));
  }
}

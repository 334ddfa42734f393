package dev.sluice.runtime.profile;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An SVG picture with a bar for each worker, coloured by the operator that it was running. */
public final class TimelineChart {
  private static final List<String> PALETTE =
      List.of(
          "#8c8c8c", "#4e79a7", "#f28e2b", "#59a14f", "#e15759", "#b07aa1", "#76b7b2", "#edc948",
          "#9c755f", "#ff9da7", "#2f4b7c", "#a0cbe8", "#8cd17d", "#d37295", "#b6992d", "#499894");
  private static final int WIDTH = 1000;
  private static final int LEFT = 104;
  private static final int RIGHT = 40;
  private static final int LEGEND_ENTRIES = 6;

  private final StringBuilder svg = new StringBuilder();
  private final long longest;
  private int y;

  private TimelineChart(long longest) {
    this.longest = Math.max(1, longest);
  }

  /** The runs of one query, one below the other on the same time scale. */
  public static String of(List<Profile> runs) {
    TimelineChart chart =
        new TimelineChart(runs.stream().mapToLong(Profile::elapsedNanos).max().orElse(1));
    runs.forEach(chart::run);
    chart.axis();
    runs.stream().findFirst().ifPresent(chart::legend);
    return """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" role="img" \
        font-family="system-ui, sans-serif" font-size="12" fill="#1c2430">
        <rect width="100%%" height="100%%" fill="#fff"/>
        %s</svg>
        """
        .formatted(WIDTH, chart.y + 6, chart.svg);
  }

  /** Makes any text safe as the content of an element or a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cc}&&[^\\n\\t]]", "\uFFFD");
  }

  static Map<Integer, String> colours(Profile profile) {
    Map<Integer, String> colours = new HashMap<>();
    for (PlanLine line : PlanLine.of(profile)) {
      colours.putIfAbsent(line.node().id(), PALETTE.get(colours.size() % PALETTE.size()));
    }
    return colours;
  }

  private void run(Profile profile) {
    y += 24;
    text(LEFT, y, "font-weight=\"600\" font-size=\"14\"", ProfileText.summary(profile));
    y += 8;
    int workers = profile.workers().size();
    int pitch = Math.max(4, Math.min(24, 200 / workers));
    int labelEvery = (14 + pitch - 1) / pitch;
    Map<Integer, String> colours = colours(profile);
    for (int worker = 0; worker < workers; worker++, y += pitch) {
      if (worker % labelEvery == 0) {
        text(
            LEFT - 6,
            y + pitch / 2 + 3,
            "text-anchor=\"end\"",
            profile.workers().get(worker).worker());
      }
      bar(0, profile.elapsedNanos(), pitch, "#eef1f4", "idle");
      for (Profile.Span span : profile.workers().get(worker).spans()) {
        String colour = colours.getOrDefault(span.node(), PALETTE.get(0));
        bar(span.start(), span.end(), pitch, colour, "");
      }
    }
  }

  private void bar(long from, long to, int pitch, String colour, String title) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"%s\"",
            x(from),
            y,
            Math.max(0.2, x(to) - x(from) + 0.1),
            pitch - 1,
            colour));
    svg.append(title.isEmpty() ? "/>" : "><title>" + title + "</title></rect>\n");
  }

  private void axis() {
    y += 16;
    for (int tick = 0; tick <= 4; tick++) {
      long time = longest * tick / 4;
      text((int) x(time), y, "text-anchor=\"middle\" fill=\"#5c6773\"", Figures.time(time));
    }
    y += 8;
  }

  /** Names the operators that took the most time. */
  private void legend(Profile profile) {
    Map<Integer, String> colours = colours(profile);
    List<Integer> costliest =
        profile.nodes().entrySet().stream()
            .sorted(Comparator.comparingLong(node -> -node.getValue().nanos()))
            .limit(LEGEND_ENTRIES)
            .map(Map.Entry::getKey)
            .toList();
    for (int i = 0; i < costliest.size(); i++) {
      y += i % 2 == 0 ? 18 : 0;
      int x = LEFT + (i % 2) * (WIDTH - LEFT) / 2;
      String label = profile.label(costliest.get(i));
      svg.append(
          String.format(
              Locale.ROOT,
              "<rect x=\"%d\" y=\"%d\" width=\"10\" height=\"10\" fill=\"%s\"/>",
              x,
              y - 9,
              colours.get(costliest.get(i))));
      text(x + 16, y, "", label.length() > 64 ? label.substring(0, 61) + "..." : label);
    }
  }

  private void text(int x, int baseline, String attributes, String content) {
    svg.append("<text x=\"" + x + "\" y=\"" + baseline + "\" " + attributes + ">");
    svg.append(escape(content)).append("</text>\n");
  }

  private double x(long time) {
    return LEFT + (double) (WIDTH - LEFT - RIGHT) * time / longest;
  }
}

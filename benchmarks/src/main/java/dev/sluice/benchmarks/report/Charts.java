package dev.sluice.benchmarks.report;

import dev.sluice.runtime.profile.TimelineChart;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Small SVG charts. */
public final class Charts {
  private static final List<String> COLOURS =
      List.of("#1f6fb2", "#e15759", "#59a14f", "#f28e2b", "#b07aa1", "#8c8c8c");

  private final StringBuilder svg = new StringBuilder();

  private Charts() {}

  /** One line for each series, over the same x values. Both axes start at 0. */
  public static String lines(
      String title, String xLabel, List<Integer> xs, Map<String, List<Double>> series) {
    Charts chart = new Charts();
    double top = series.values().stream().flatMap(List::stream).max(Double::compare).orElse(1.0);
    double tick = roundStep(top / 5);
    double height = Math.ceil(top / tick) * tick;
    int width = xs.get(xs.size() - 1);
    chart.text(50, 20, "start", title);
    for (double y = 0; y <= height + tick / 2; y += tick) {
      chart.rule(50, 280 - 240 * y / height, 450, 280 - 240 * y / height);
      chart.text(44, 284 - 240 * y / height, "end", Report.format(tick < 1 ? "%.1f" : "%.0f", y));
    }
    xs.stream()
        .filter(x -> x == 0 || x * 20 > width)
        .forEach(x -> chart.text(50 + 400.0 * x / width, 296, "middle", x.toString()));
    chart.text(250, 314, "middle", xLabel);
    int line = 0;
    for (Map.Entry<String, List<Double>> entry : series.entrySet()) {
      StringJoiner points = new StringJoiner(" ");
      for (int i = 0; i < xs.size(); i++) {
        double y = 280 - 240 * entry.getValue().get(i) / height;
        points.add(Report.format("%.1f,%.1f", 50 + 400.0 * xs.get(i) / width, y));
      }
      String colour = COLOURS.get(line % COLOURS.size());
      chart.add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
      chart.add("<rect x='464' y='%d' width='14' height='3' fill='%s'/>", 46 + 20 * line, colour);
      chart.text(484, 52 + 20 * line++, "start", entry.getKey());
    }
    return chart.finish(640, 322);
  }

  /** A bar for each ratio, on a logarithmic scale, growing from 1 to either side. */
  public static String ratios(String title, Map<String, Double> ratios) {
    Charts chart = new Charts();
    int bottom = 36 + 14 * ratios.size();
    chart.text(10, 20, "start", title);
    for (int power = -4; power <= 1; power++) {
      chart.rule(520 + 72 * power, 32, 520 + 72 * power, bottom);
      chart.text(
          520 + 72 * power,
          bottom + 14,
          "middle",
          power < 0 ? "1/" + (1 << -power) : "" + (1 << power));
    }
    int y = 36;
    for (Map.Entry<String, Double> entry : ratios.entrySet()) {
      double length = Math.max(-300, Math.min(110, 72 * Math.log(entry.getValue()) / Math.log(2)));
      chart.text(212, y + 9, "end", entry.getKey());
      chart.add(
          "<rect x='%.1f' y='%d' width='%.1f' height='10' fill='%s'/>",
          520 + Math.min(0, length), y, Math.abs(length), COLOURS.get(length < 0 ? 0 : 1));
      y += 14;
    }
    return chart.finish(640, bottom + 22);
  }

  /** The next of 1, 2, 5, 10 and so on. */
  private static double roundStep(double step) {
    double unit = Math.pow(10, Math.floor(Math.log10(step)));
    return unit * (step <= unit ? 1 : step <= 2 * unit ? 2 : step <= 5 * unit ? 5 : 10);
  }

  private void rule(double x1, double y1, double x2, double y2) {
    add("<path d='M%.1f %.1fL%.1f %.1f' stroke='#dde2e7'/>", x1, y1, x2, y2);
  }

  private void text(double x, double y, String anchor, String text) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>",
        x, y, anchor, TimelineChart.escape(text));
  }

  private void add(String pattern, Object... values) {
    svg.append(Report.format(pattern, values)).append('\n');
  }

  private String finish(int width, int height) {
    return Report.format(
        """
        <svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' \
        font-family='system-ui, sans-serif' font-size='12' fill='#1c2430'>
        <rect width='100%%' height='100%%' fill='#fff'/>
        %s</svg>
        """,
        width, height, svg);
  }
}

package dev.sluice.runtime.profile;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Profiles as one self-contained web page: no script, and nothing to fetch. */
public final class ProfilePage {
  private static final String STYLE =
      """
      body { font: 14px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
             max-width: 1100px; margin: 24px auto; padding: 0 16px; }
      h1 { font-size: 20px; } h2 { font-size: 15px; margin: 22px 0 6px; }
      pre { background: #f4f6f8; padding: 10px 12px; white-space: pre-wrap; border-radius: 4px; }
      svg { width: 100%; display: block; }
      table { border-collapse: collapse; width: 100%; margin-top: 10px; font-size: 13px; }
      th, td { padding: 3px 8px; text-align: right; border-bottom: 1px solid #e4e8ec;
               vertical-align: top; white-space: nowrap; }
      th:first-child, td:first-child { text-align: left; white-space: normal; overflow-wrap: anywhere; }
      i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px; }
      small { color: #5c6773; display: block; margin-left: 16px; }
      """;

  private final StringBuilder html = new StringBuilder();

  private ProfilePage() {}

  /** The page for one query. Several runs of it are drawn to the same scale. */
  public static String of(String sql, List<Profile> runs) {
    ProfilePage page = new ProfilePage();
    page.html
        .append("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n")
        .append("<meta http-equiv=\"Content-Security-Policy\"")
        .append(" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
        .append("<title>Sluice profile</title><style>\n" + STYLE + "</style></head><body>\n")
        .append("<h1>Sluice profile</h1>\n<pre>" + TimelineChart.escape(sql) + "</pre>\n");
    page.html.append(TimelineChart.of(runs));
    runs.forEach(page::plan);
    return page.html.append("</body></html>\n").toString();
  }

  private void plan(Profile profile) {
    html.append("<h2>Plan: ").append(TimelineChart.escape(ProfileText.summary(profile)));
    html.append("</h2>\n<table><tr><th>Operator<th>Segment<th>Rows<th>Estimated<th>Time")
        .append("<th>Memory<th>Shared<th>Split\n");
    Map<Integer, String> colours = TimelineChart.colours(profile);
    for (PlanLine line : PlanLine.of(profile)) {
      int id = line.node().id();
      Profile.Node node = line.repeated() ? null : profile.nodes().get(id);
      html.append(
          "<tr><td style=\"padding-left:%dpx\"><i style=\"background:%s\"></i>%s"
              .formatted(
                  8 + 14 * line.depth(), colours.get(id), TimelineChart.escape(profile.label(id))));
      for (String detail : node == null ? List.<String>of() : node.details()) {
        html.append("<small>").append(TimelineChart.escape(detail)).append("</small>");
      }
      html.append("<td>").append(line.ends() == null ? "" : line.ends().id());
      if (node != null) {
        Stream.of(
                Figures.count(profile.rows(line.node())),
                Figures.count(profile.note(id).rows()),
                Figures.time(node.nanos()),
                Figures.bytes(node.peakBytes()),
                Figures.count(node.queued()),
                Figures.count(node.split()))
            .forEach(cell -> html.append("<td>").append(cell));
      }
      html.append('\n');
    }
    html.append("</table>\n");
  }
}

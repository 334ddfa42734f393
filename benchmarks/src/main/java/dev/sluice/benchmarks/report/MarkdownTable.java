package dev.sluice.benchmarks.report;

import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** A table whose first column is text and whose others are figures. */
public final class MarkdownTable {
  private final StringJoiner lines = new StringJoiner("\n");

  public MarkdownTable(String... headings) {
    row((Object[]) headings);
    lines.add("| --- |" + " ---: |".repeat(headings.length - 1));
  }

  /** Doubles get as many decimals as their size calls for. */
  public void row(Object... cells) {
    lines.add(
        Arrays.stream(cells)
            .map(MarkdownTable::text)
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  @Override
  public String toString() {
    return lines.toString();
  }

  private static String text(Object cell) {
    if (cell instanceof Double number) {
      return Report.format(number < 10 ? "%.2f" : number < 100 ? "%.1f" : "%,.0f", number);
    }
    return cell.toString();
  }
}

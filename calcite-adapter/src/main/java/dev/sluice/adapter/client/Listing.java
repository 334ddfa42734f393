package dev.sluice.adapter.client;

import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A small table of facts, such as the answer to a question about the catalog. */
public record Listing(List<Field> columns, Page rows) {
  /**
   * A listing whose headings are separated by spaces. A column is text unless its heading ends in a
   * colon and a type: {@code "NAME SIZE:INTEGER"}.
   */
  public static Listing of(String headings, List<@Nullable Object[]> rows) {
    List<Field> columns = new ArrayList<>();
    for (String heading : headings.strip().split("\\s+")) {
      String[] parts = heading.split(":");
      Type.Kind kind = parts.length == 1 ? Type.Kind.VARCHAR : Type.Kind.valueOf(parts[1]);
      columns.add(new Field(parts[0], new Type(kind, 0, 0)));
    }
    return new Listing(columns, Page.of(columns, rows));
  }

  public static Listing empty(String headings) {
    return of(headings, List.of());
  }
}

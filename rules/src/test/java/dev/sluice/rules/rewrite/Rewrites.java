package dev.sluice.rules.rewrite;

import dev.sluice.rules.FakeTables;
import dev.sluice.rules.Planner;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.runtime.expr.Expr;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;

/** Rewrites queries over the tables t, s and u, which all have the INTEGER columns k, x and y. */
final class Rewrites {
  private static final Pattern COLUMN = Pattern.compile("\\$(\\d+)");

  private final Columns columns;

  private Rewrites(Columns columns) {
    this.columns = columns;
  }

  /** The rewritten plan on one line, without its computed columns, which are spelled #. */
  static String outline(String sql) {
    return outline(convert(sql));
  }

  static String outline(RelNode logical) {
    Statement statement = Planner.rewrite(logical);
    return new Rewrites(statement.columns()).outline(statement.result().relation());
  }

  static RelNode convert(String sql) {
    FakeTables tables = new FakeTables();
    List.of("t", "s", "u").forEach(name -> tables.add(name, 100, "k:10 x:10 y:10"));
    return tables.convert(sql);
  }

  private String outline(Relation relation) {
    String inputs = relation.inputs().stream().map(this::outline).collect(Collectors.joining(", "));
    String conditions =
        relation.expressions().stream().map(this::text).collect(Collectors.joining(" AND "));
    if (relation instanceof Relation.Compute) {
      return inputs;
    } else if (relation instanceof Relation.Scan scan) {
      return scan.source().table().name() + (conditions.isEmpty() ? "" : "[" + conditions + "]");
    } else if (relation instanceof Relation.Filter) {
      return inputs + "[" + conditions + "]";
    } else if (relation instanceof Relation.Join join) {
      return join.type() + "(" + inputs + (conditions.isEmpty() ? "" : " ON " + conditions) + ")";
    } else if (relation instanceof Relation.SharedRead read) {
      return "Shared(" + outline(read.shared().body().relation()) + ")";
    }
    return relation.getClass().getSimpleName() + "(" + inputs + ")";
  }

  private String text(Expr expr) {
    return COLUMN
        .matcher(expr.toString().replaceFirst("^\\((.*)\\)$", "$1"))
        .replaceAll(match -> name(Integer.parseInt(match.group(1))));
  }

  private String name(int column) {
    Columns.Source source = columns.source(column);
    return source == null ? "#" : source.table().name() + "." + columns.ownName(column);
  }
}

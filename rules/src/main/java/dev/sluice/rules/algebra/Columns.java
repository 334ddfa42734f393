package dev.sluice.rules.algebra;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The columns of one query. Each has a number that is unique in the query, which is what an {@link
 * Expr.Column}, a key or a call holds until the plan is lowered.
 */
public final class Columns {
  /**
   * One reading of a table, whose columns are numbered from {@code first}.
   *
   * @param alias the table's name, with a number from its second reading on
   */
  public record Source(Table table, int first, String alias) {
    /** An expression over this reading's columns, in the table's own numbers. */
    public Expr inTable(Expr expr) {
      return Exprs.remap(expr, column -> column - first);
    }
  }

  private record Entry(String name, Type type, @Nullable Source source) {}

  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Integer> readings = new HashMap<>();
  private final Map<String, Integer> tableColumnsNamed = new HashMap<>();
  private int unnamed;

  /** Numbers the columns of a table, for one more reading of it. */
  public Source read(Table table) {
    int reading = readings.merge(table.name(), 1, Integer::sum);
    String alias = reading == 1 ? table.name() : table.name() + "#" + reading;
    Source source = new Source(table, entries.size(), alias);
    for (Field field : table.fields()) {
      entries.add(new Entry(field.name(), field.type(), source));
      tableColumnsNamed.merge(field.name(), 1, Integer::sum);
    }
    return source;
  }

  /** A new column. The names that Calcite makes up are replaced by shorter ones. */
  public int add(String name, Type type) {
    entries.add(new Entry(isMadeUp(name) ? "$" + ++unnamed : name, type, null));
    return entries.size() - 1;
  }

  /** Gives a computed column that has no name the one that the query gives it later. */
  public void suggestName(int column, String name) {
    Entry entry = entries.get(column);
    if (entry.source() == null && isMadeUp(entry.name()) && !isMadeUp(name)) {
      entries.set(column, new Entry(name, entry.type(), null));
    }
  }

  private static boolean isMadeUp(String name) {
    return name.isEmpty() || name.contains("$");
  }

  public int add(Type type) {
    return add("", type);
  }

  /** A new column for each of some others, with its name and type. */
  public List<Integer> addLike(List<Integer> models) {
    return models.stream().map(model -> add(ownName(model), type(model))).toList();
  }

  public Type type(int column) {
    return entries.get(column).type();
  }

  public Expr ref(int column) {
    return new Expr.Column(column, type(column));
  }

  public List<Expr> refs(List<Integer> columns) {
    return columns.stream().map(this::ref).toList();
  }

  /** The column's name, without its table's. */
  public String ownName(int column) {
    return entries.get(column).name();
  }

  /** The reading of a table that a column comes from, unless it is computed. */
  public @Nullable Source source(int column) {
    return entries.get(column).source();
  }

  /** The column's name, with its table's where another table has a column so named. */
  public String name(int column) {
    Entry entry = entries.get(column);
    Source source = entry.source();
    return source != null && tableColumnsNamed.getOrDefault(entry.name(), 0) > 1
        ? source.alias() + "." + entry.name()
        : entry.name();
  }

  /** The columns that an expression reads. */
  public static ImmutableBitSet of(Expr expr) {
    CancelPoint.check();
    return ImmutableBitSet.fromBitSet(Exprs.columns(expr));
  }

  public static ImmutableBitSet of(Collection<Expr> exprs) {
    BitSet columns = new BitSet();
    for (Expr expr : exprs) {
      CancelPoint.check();
      columns.or(Exprs.columns(expr));
    }
    return ImmutableBitSet.fromBitSet(columns);
  }
}

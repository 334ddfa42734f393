package dev.sluice.runtime.scan;

import dev.sluice.runtime.cache.CachedChunk;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.ExprCompiler;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Selector;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.RuntimeFilter;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.table.ValueRange;
import dev.sluice.runtime.vector.Heap;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A scan's filters and runtime filters, sorted by how they are best evaluated. All workers share
 * it. Columns are numbered by their position in {@link #columns}.
 */
final class ScanConditions {
  private record Key(int column, RuntimeFilter filter) {}

  private record Conjunct(Expr condition, BitSet columns) {}

  private final Table table;
  private final List<Integer> columns = new ArrayList<>();
  private final int[] output;

  /** The conjuncts that give the same answer for the same values. */
  private final List<Conjunct> repeatable = new ArrayList<>();

  /** The conjuncts that are no more than bounds on a column, merged by column. */
  private final Map<Integer, ColumnRange> ranges = new LinkedHashMap<>();

  /** The other conjuncts, in their order. */
  private final List<Expr> predicates = new ArrayList<>();

  private final List<Key> keys = new ArrayList<>();
  private final List<ColumnRange> keyRanges = new ArrayList<>();

  /** All bounds that a row must lie in, with which parts and chunks are skipped. */
  private final List<ColumnRange> bounds = new ArrayList<>();

  /** Whether a conjunct may be TRUE once a part's constants stand for its columns. */
  private final Map<Expr, Boolean> constantVerdicts = new HashMap<>();

  ScanConditions(
      PlanNode.Scan scan,
      OperatorContext context,
      Function<PlanNode.RuntimeFilterRef, @Nullable RuntimeFilter> runtimeFilters) {
    this.table = scan.table();
    this.output = scan.columns().stream().mapToInt(this::position).toArray();
    ExprCompiler compiler = context.compiler();
    Heap heap = new Heap(context.memory());
    for (Expr filter : scan.filters()) {
      for (Expr conjunct : Exprs.conjuncts(compiler.bind(filter))) {
        addConjunct(Exprs.remap(conjunct, this::position), heap);
      }
    }
    for (PlanNode.RuntimeFilterRef ref : scan.runtimeFilters()) {
      RuntimeFilter filter = runtimeFilters.apply(ref);
      if (filter != null) {
        addKey(position(ref.column()), filter);
      }
    }
    bounds.addAll(ranges.values());
    bounds.addAll(keyRanges);
  }

  /** The table's columns that the scan reads. */
  int[] columns() {
    return columns.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The positions of the columns that it puts out. */
  int[] output() {
    return output;
  }

  /** Whether what the table knows of a part shows that none of its rows passes. */
  boolean excludes(int part) {
    for (ColumnRange bound : bounds) {
      if (bound.excludes(table.range(part, columns.get(bound.column())))) {
        return true;
      }
    }
    for (Conjunct conjunct : repeatable) {
      if (failsOnConstants(conjunct, part)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the chunks' bounds show that none of their rows passes. */
  boolean excludes(CachedChunk[] chunks) {
    for (ColumnRange bound : bounds) {
      if (bound.excludes(chunks[bound.column()].range())) {
        return true;
      }
    }
    return false;
  }

  /** One worker's filters, in an order in which they may be evaluated. */
  List<FilterChain.Link> newFilters(OperatorContext context) {
    List<FilterChain.Link> links = new ArrayList<>();
    for (ColumnRange range : ranges.values()) {
      links.add(new FilterChain.Link(new RangeFilter(range), FilterChain.Role.MOVABLE, 0.3));
    }
    for (ColumnRange range : keyRanges) {
      links.add(new FilterChain.Link(new RangeFilter(range), FilterChain.Role.OPTIONAL, 0.4));
    }
    for (Expr predicate : predicates) {
      int[] read = Exprs.columns(predicate).stream().toArray();
      Expr compact = Exprs.remap(predicate, column -> Arrays.binarySearch(read, column));
      RowFilter filter = new DecodingFilter(context.compiler().selector(compact), read);
      if (read.length == 1 && Exprs.isDeterministic(predicate)) {
        filter = byDictionary(read[0], filter);
      }
      boolean guarded = Exprs.canFail(predicate);
      FilterChain.Role role = guarded ? FilterChain.Role.GUARDED : FilterChain.Role.MOVABLE;
      links.add(new FilterChain.Link(filter, role, 0.5 + Exprs.cost(predicate)));
    }
    for (Key key : keys) {
      Selector selector = (input, rows, count) -> key.filter().select(input.column(0), rows, count);
      RowFilter filter = new DecodingFilter(selector, new int[] {key.column()});
      links.add(
          new FilterChain.Link(byDictionary(key.column(), filter), FilterChain.Role.OPTIONAL, 2));
    }
    return links;
  }

  private RowFilter byDictionary(int column, RowFilter filter) {
    return type(column).isText() ? new DictionaryFilter(column, filter) : filter;
  }

  private void addConjunct(Expr conjunct, Heap heap) {
    if (Exprs.isDeterministic(conjunct)) {
      repeatable.add(new Conjunct(conjunct, Exprs.columns(conjunct)));
    }
    ColumnRange range = ColumnRange.of(conjunct, heap);
    if (range != null && range.exact()) {
      ranges.merge(range.column(), range, ColumnRange::intersect);
      return;
    }
    predicates.add(conjunct);
    if (range != null) {
      bounds.add(range);
    }
  }

  private void addKey(int column, RuntimeFilter filter) {
    keys.add(new Key(column, filter));
    ValueRange range = filter.range();
    if (range != null && type(column).isPlain()) {
      keyRanges.add(new ColumnRange(column, range.min(), range.max(), false));
    }
  }

  private boolean failsOnConstants(Conjunct conjunct, int part) {
    IntFunction<@Nullable Object> constant = column -> table.constant(part, columns.get(column));
    BitSet read = conjunct.columns();
    for (int column = read.nextSetBit(0); column >= 0; column = read.nextSetBit(column + 1)) {
      if (constant.apply(column) == null) {
        return false;
      }
    }
    Expr closed =
        Exprs.rewrite(
            conjunct.condition(),
            node ->
                node instanceof Expr.Column column
                    ? new Expr.Constant(constant.apply(column.index()), column.type())
                    : node);
    return !constantVerdicts.computeIfAbsent(closed, ScanConditions::mayBeTrue);
  }

  private static boolean mayBeTrue(Expr closed) {
    try {
      return Objects.equals(ExprCompiler.valueOf(closed, List.of()), true);
    } catch (SluiceException e) {
      // The error counts only if a row gets as far as this conjunct, which the scan will show.
      return true;
    }
  }

  private Type type(int column) {
    return table.fields().get(columns.get(column)).type();
  }

  private int position(int tableColumn) {
    if (!columns.contains(tableColumn)) {
      columns.add(tableColumn);
    }
    return columns.indexOf(tableColumn);
  }
}

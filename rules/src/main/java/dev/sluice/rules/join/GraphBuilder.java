package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.algebra.Definitions;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.Statement;
import dev.sluice.rules.estimate.Costs;
import dev.sluice.rules.estimate.ValueBounds;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.JoinKey;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Takes a tree of joins, with the filters and computed columns between them, apart. */
final class GraphBuilder {
  /**
   * A condition where it was found.
   *
   * @param scope the leaves that were joined by then
   */
  private record Found(Expr expr, ImmutableBitSet scope, boolean inJoin) {}

  /**
   * Ordering takes more than linear time, and gains little from moving one of hundreds of
   * sub-queries past all the others. Below this many, the rest is a leaf with a graph of its own.
   */
  private static final int MOST_LOOKUPS = 32;

  /** The same for joins of any kind, where the rest needs no table from above to connect it. */
  private static final int MOST_JOINS = 100;

  private final JoinRegions regions;
  private final ValueBounds bounds;
  private final List<Relation> inputs = new ArrayList<>();
  private final List<ImmutableBitSet> inputColumns = new ArrayList<>();
  private final Map<Integer, Edge.Attachment> attachments = new LinkedHashMap<>();
  private final List<BitSet> neighbours = new ArrayList<>();
  private final List<Found> found = new ArrayList<>();
  private final Map<Integer, Expr> definitions = new LinkedHashMap<>();
  private int conditionCount;

  private GraphBuilder(JoinRegions regions) {
    this.regions = regions;
    this.bounds = regions.bounds();
  }

  /**
   * The graph of a join, or of anything that {@link JoinRegions#opens}.
   *
   * @param above columns computed from the joined rows
   * @param wanted the columns that are live after that
   * @param leafPlanner orders the joins within a leaf
   */
  static JoinGraph build(
      Relation root,
      Map<Integer, Expr> above,
      ImmutableBitSet wanted,
      JoinRegions regions,
      Statement.Pass leafPlanner) {
    GraphBuilder builder = new GraphBuilder(regions);
    if (root instanceof Relation.Join join && join.type() == JoinRelType.FULL) {
      builder.attach(join, builder.addLeaf(join.left(), -1));
    } else {
      builder.open(root, 0, 0);
    }
    builder.define(above);
    return builder.finish(wanted, leafPlanner);
  }

  /** Returns the leaves found. */
  private ImmutableBitSet open(Relation relation, int joinsAbove, int lookupsAbove) {
    int joins = joinsAbove + (relation instanceof Relation.Join ? 1 : 0);
    int lookups = lookupsAbove + (isLookup(relation) ? 1 : 0);
    if (!regions.opens(relation)
        || lookups > MOST_LOOKUPS
        || (joins > MOST_JOINS && !relation.contains(GraphBuilder::isCrossProduct))) {
      return addLeaf(relation, -1);
    }
    ImmutableBitSet leaves = open(relation.inputs().get(0), joins, lookups);
    if (relation instanceof Relation.Compute compute) {
      define(compute.definitions());
    } else if (relation instanceof Relation.Filter filter) {
      addConditions(filter.conditions(), leaves, false);
    } else if (relation instanceof Relation.Join join && join.type() == JoinRelType.INNER) {
      leaves = leaves.union(open(join.right(), joins, lookups));
      addConditions(join.conditions(), leaves, true);
    } else if (relation instanceof Relation.Join join) {
      leaves = attach(join, leaves);
    }
    return leaves;
  }

  private static boolean isCrossProduct(Relation relation) {
    return relation instanceof Relation.Join join && join.conditions().isEmpty() && !isLookup(join);
  }

  /** Whether it is a join of the kind that sub-queries become: not inner, or with one row. */
  private static boolean isLookup(Relation relation) {
    return relation instanceof Relation.Join join
        && (join.type() != JoinRelType.INNER || Relation.isTotal(join.right()));
  }

  private ImmutableBitSet addLeaf(Relation relation, int mark) {
    inputs.add(relation);
    inputColumns.add(mark < 0 ? relation.columns() : relation.columns().set(mark));
    neighbours.add(new BitSet());
    return ImmutableBitSet.of(inputs.size() - 1);
  }

  private void define(Map<Integer, Expr> computed) {
    computed.forEach((column, expr) -> definitions.put(column, inline(expr)));
  }

  private Expr inline(Expr expr) {
    return Definitions.inline(expr, definitions);
  }

  private void addConditions(List<Expr> conditions, ImmutableBitSet scope, boolean inJoin) {
    conditions.forEach(condition -> found.add(new Found(inline(condition), scope, inJoin)));
  }

  private ImmutableBitSet attach(Relation.Join join, ImmutableBitSet left) {
    ImmutableBitSet right = addLeaf(join.right(), join.mark());
    ImmutableBitSet scope = left.union(right);
    List<Edge.Condition> conditions = new ArrayList<>();
    ImmutableBitSet read = right;
    for (Expr written : join.conditions()) {
      Expr expr = inline(written);
      conditions.add(condition(expr, scope, attachedKey(expr, join)));
      read = read.union(leavesOf(expr));
    }
    connect(read.cardinality() > 1 ? read : read.set(left.nth(0)));
    boolean pinned = conditions.stream().map(Edge.Condition::expr).anyMatch(bounds::isPinned);
    int leaf = right.nth(0);
    attachments.put(
        leaf,
        new Edge.Attachment(leaf, join.type(), conditions, join.mark(), pinned ? scope : read));
    return scope;
  }

  /** A mark tells FALSE from unknown, which a hash table can do for one key and nothing else. */
  private Edge.@Nullable Key attachedKey(Expr condition, Relation.Join join) {
    boolean marks = join.type() == JoinRelType.LEFT_MARK;
    Edge.Key key = key(condition, marks ? JoinKey.Nulls.UNKNOWN : JoinKey.Nulls.DISTINCT);
    boolean unknown = key != null && key.equality().nulls() == JoinKey.Nulls.UNKNOWN;
    return unknown && join.conditions().size() > 1 ? null : key;
  }

  private Edge.@Nullable Key key(Expr condition, JoinKey.Nulls bare) {
    Equality equality = Equality.of(condition, bare);
    if (equality == null) {
      return null;
    }
    ImmutableBitSet left = leavesOf(equality.left());
    ImmutableBitSet right = leavesOf(equality.right());
    boolean canFail = bounds.canFail(equality.left()) || bounds.canFail(equality.right());
    boolean oneSided = left.isEmpty() || right.isEmpty();
    return left.intersects(right) || (canFail && oneSided)
        ? null
        : new Edge.Key(equality, left, right, canFail);
  }

  private Edge.Condition condition(Expr expr, ImmutableBitSet leaves, Edge.@Nullable Key key) {
    // Those that can fail come after all others, and keep their order.
    int order = conditionCount++ + (bounds.isPinned(expr) ? Integer.MAX_VALUE / 2 : 0);
    return new Edge.Condition(
        expr, Columns.of(expr), leaves, order, key, Costs.pairCondition(expr));
  }

  private JoinGraph finish(ImmutableBitSet wanted, Statement.Pass leafPlanner) {
    ImmutableBitSet.Builder liveBuilder =
        wanted.except(ImmutableBitSet.of(definitions.keySet())).rebuild();
    definitions.forEach(
        (column, definition) -> {
          if (wanted.get(column)) {
            liveBuilder.addAll(Columns.of(definition));
          }
        });
    ImmutableBitSet live = liveBuilder.build().intersect(ImmutableBitSet.union(inputColumns));

    List<Edge> edges = new ArrayList<>(attachments.values());
    ColumnClasses classes = new ColumnClasses();
    found.forEach(condition -> place(condition, classes, edges));
    for (Edge.EqualColumns equal : classes.edges(live)) {
      edges.add(equal);
      connect(equal.leaves());
    }

    ImmutableBitSet.Builder read = live.rebuild();
    found.forEach(condition -> read.addAll(Columns.of(condition.expr())));
    attachments.values().forEach(edge -> read.addAll(edge.columnsNeeded(edge.leaves())));
    ImmutableBitSet liveInLeaves = read.build();
    List<JoinGraph.Leaf> leaves = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Relation planned = leafPlanner.apply(inputs.get(i), liveInLeaves);
      leaves.add(new JoinGraph.Leaf(planned, inputColumns.get(i), attachments.get(i)));
    }
    List<ImmutableBitSet> adjacent = neighbours.stream().map(ImmutableBitSet::fromBitSet).toList();
    return new JoinGraph(leaves, edges, adjacent, definitions, live);
  }

  /** Makes a condition a filter of one leaf, part of a class of equal columns, or an edge. */
  private void place(Found condition, ColumnClasses classes, List<Edge> edges) {
    Expr expr = condition.expr();
    boolean pinned = bounds.isPinned(expr);
    Edge.Key key = pinned && !condition.inJoin() ? null : key(expr, JoinKey.Nulls.DISTINCT);
    ImmutableBitSet read = leavesOf(expr);
    // What can fail must not meet rows that it did not meet before, unless it is what joins them.
    ImmutableBitSet leaves = pinned && key == null ? condition.scope() : read;
    if (leaves.isEmpty()) {
      leaves = ImmutableBitSet.of(condition.scope().nth(0));
    }
    boolean inner = leaves.asList().stream().noneMatch(attachments::containsKey);
    if (inner && leaves.cardinality() == 1) {
      inputs.set(leaves.nth(0), Relation.filter(inputs.get(leaves.nth(0)), List.of(expr)));
    } else if (!inner || key == null || !classes.add(key)) {
      edges.add(condition(expr, leaves, key));
      connect(read);
    }
  }

  private void connect(ImmutableBitSet leaves) {
    BitSet all = leaves.toBitSet();
    leaves.forEachInt(leaf -> neighbours.get(leaf).or(all));
  }

  private ImmutableBitSet leavesOf(Expr expr) {
    ImmutableBitSet columns = Columns.of(expr);
    ImmutableBitSet.Builder leaves = ImmutableBitSet.builder();
    for (int i = 0; i < inputs.size(); i++) {
      if (inputColumns.get(i).intersects(columns)) {
        leaves.set(i);
      }
    }
    return leaves.build();
  }
}

package dev.sluice.rules.join;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.rules.estimate.Costs;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Some leaves of a graph, joined: what holds whatever the order, and the best orders so far. */
final class Subset {
  private final ImmutableBitSet leaves;
  private final Edge.@Nullable Attachment attachment;
  private final List<Edge> openEdges = new ArrayList<>();
  private final ImmutableBitSet columns;
  private final ImmutableBitSet joinColumns;
  private final double rows;
  private final double width;
  private final Frontier trees = new Frontier();

  /** A leaf alone. */
  Subset(JoinGraph graph, int leaf, double rows, Columns all) {
    this(
        graph,
        ImmutableBitSet.of(leaf),
        graph.leaves().get(leaf).columns(),
        graph.edges().stream().filter(edge -> edge.leaves().get(leaf)).toList(),
        rows,
        all);
  }

  /** Both sides of a link. */
  Subset(JoinGraph graph, Link link, double rows, Columns all) {
    this(
        graph,
        link.left().leaves.union(link.right().leaves),
        link.left().columns.union(link.right().columns),
        stillOpen(link.left(), link.right()),
        rows,
        all);
  }

  private Subset(
      JoinGraph graph,
      ImmutableBitSet leaves,
      ImmutableBitSet columns,
      List<Edge> open,
      double rows,
      Columns all) {
    this.leaves = leaves;
    this.columns = columns;
    this.rows = rows;
    this.attachment =
        leaves.cardinality() == 1 ? graph.leaves().get(leaves.nth(0)).attachment() : null;
    openEdges.addAll(open);
    ImmutableBitSet.Builder needed = ImmutableBitSet.builder();
    for (Edge edge : open) {
      needed.addAll(edge.columnsNeeded(leaves));
    }
    this.joinColumns = needed.build().intersect(columns);
    this.width = Costs.width(graph.live().intersect(columns).union(joinColumns), all);
  }

  private static List<Edge> stillOpen(Subset left, Subset right) {
    ImmutableBitSet both = left.leaves.union(right.leaves);
    List<Edge> open = new ArrayList<>();
    for (Edge edge : left.openEdges) {
      if (!both.contains(edge.leaves())) {
        open.add(edge);
      }
    }
    for (Edge edge : right.openEdges) {
      if (!both.contains(edge.leaves()) && !edge.leaves().intersects(left.leaves)) {
        open.add(edge);
      }
    }
    return open;
  }

  ImmutableBitSet leaves() {
    return leaves;
  }

  /** How the subset must be joined, if it is the lone right side of a join that is not inner. */
  Edge.@Nullable Attachment attachment() {
    return attachment;
  }

  /** The edges that touch the subset and are not yet done with. */
  List<Edge> openEdges() {
    return openEdges;
  }

  /** All the columns of its leaves. */
  ImmutableBitSet columns() {
    return columns;
  }

  /** The columns that later joins read. */
  ImmutableBitSet joinColumns() {
    return joinColumns;
  }

  /** How many rows it has, if none are aggregated early. */
  double rows() {
    return rows;
  }

  /** The width of the columns that it must carry. */
  double width() {
    return width;
  }

  Frontier trees() {
    return trees;
  }
}

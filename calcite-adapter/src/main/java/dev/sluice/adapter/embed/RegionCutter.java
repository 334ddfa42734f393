package dev.sluice.adapter.embed;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.StreamableTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Decides which nodes of a host's plan Sluice runs. A region is a connected set of portable nodes
 * around joins, aggregates or scans of files. What lies below it stays with the host, which can
 * still push it to its sources:
 *
 * <pre>
 * Project(my_function(..))         host
 *   Aggregate                      region
 *     Join                         region
 *       FolderScan                 region
 *       Filter(JdbcTableScan)      host, and from there the database
 * </pre>
 */
final class RegionCutter {
  private final Embedding embedding;
  private final Map<RelNode, Boolean> inside = new IdentityHashMap<>();
  private boolean madeRegions;

  RegionCutter(Embedding embedding) {
    this.embedding = embedding;
  }

  RelNode cut(RelNode plan) {
    return forHost(plan, false);
  }

  boolean madeRegions() {
    return madeRegions;
  }

  /** A part that is {@code repeated} for every row of another gains nothing from a region. */
  private RelNode forHost(RelNode node, boolean repeated) {
    if (isInside(node)
        && !reliesOnOrder(node)
        && (!repeated || leaves(node).anyMatch(FolderScan.class::isInstance))) {
      List<RelNode> inputs = new ArrayList<>();
      RelNode plan = forSluice(node, inputs, repeated);
      madeRegions = true;
      return SluiceRegion.of(new Region(embedding, plan), node, inputs);
    }
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      boolean loop =
          (node instanceof Correlate || node instanceof RepeatUnion) && !inputs.isEmpty();
      inputs.add(forHost(input, repeated || loop));
    }
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  private RelNode forSluice(RelNode node, List<RelNode> hostInputs, boolean repeated) {
    if (!isInside(node)) {
      for (int i = 0; i < hostInputs.size() && isRepeatable(node); i++) {
        if (hostInputs.get(i).deepEquals(node)) {
          return new HostInput(node, i);
        }
      }
      hostInputs.add(forHost(node, repeated));
      return new HostInput(node, hostInputs.size() - 1);
    }
    List<RelNode> inputs =
        node.getInputs().stream().map(input -> forSluice(input, hostInputs, repeated)).toList();
    return inputs.isEmpty() ? node : node.copy(node.getTraitSet(), inputs);
  }

  private boolean isInside(RelNode node) {
    Boolean known = inside.get(node);
    if (known == null) {
      List<RelNode> inputs = node.getInputs();
      known =
          node instanceof FolderScan
              || ((isHeavy(node) || inputs.stream().anyMatch(this::isInside))
                  && Portability.ofNode(node)
                  && inputs.stream().allMatch(input -> isInside(input) || canLoad(input)));
      inside.put(node, known);
    }
    return known;
  }

  /** Whether two uses of a host's node may share one copy of its rows. */
  private static boolean isRepeatable(RelNode node) {
    return node instanceof TableScan
        || (Portability.ofNode(node)
            && node.getInputs().stream().allMatch(RegionCutter::isRepeatable));
  }

  /** A database does its own joins and aggregates, rather than send all their input. */
  private static boolean isHeavy(RelNode node) {
    if (node instanceof Join join) {
      return join.getCondition().isAlwaysTrue() || !isInOneDatabase(node);
    }
    return node instanceof Aggregate && !isInOneDatabase(node);
  }

  private static boolean isInOneDatabase(RelNode node) {
    List<Convention> sources = leaves(node).map(RelNode::getConvention).distinct().toList();
    return sources.size() == 1 && sources.get(0) instanceof JdbcConvention;
  }

  /**
   * The host keeps the order of a sort through such nodes, and a region promises that only at its
   * top.
   */
  private static boolean reliesOnOrder(RelNode node) {
    boolean keepsOrder =
        node instanceof Project
            || node instanceof Filter
            || (node instanceof Sort sort && sort.getSortExps().isEmpty());
    return keepsOrder && (node.getInput(0) instanceof Sort || reliesOnOrder(node.getInput(0)));
  }

  /** Whether all the rows of a host's node can be copied as its row type describes them. */
  private static boolean canLoad(RelNode node) {
    List<RelDataType> types = RelOptUtil.getFieldTypeList(node.getRowType());
    return types.stream().allMatch(HostValues::carries)
        && leaves(node).noneMatch(RegionCutter::isEndless)
        && IntStream.range(0, types.size())
            .allMatch(c -> !SqlTypeUtil.isDecimal(types.get(c)) || DecimalScales.isKept(node, c));
  }

  private static boolean isEndless(RelNode leaf) {
    RelOptTable table = leaf.getTable();
    return table != null
        && table
            .maybeUnwrap(org.apache.calcite.schema.Table.class)
            .filter(
                t ->
                    t instanceof StreamableTable || t.getJdbcTableType() == Schema.TableType.STREAM)
            .isPresent();
  }

  private static Stream<RelNode> leaves(RelNode node) {
    return node.getInputs().isEmpty()
        ? Stream.of(node)
        : node.getInputs().stream().flatMap(RegionCutter::leaves);
  }
}

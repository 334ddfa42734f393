package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;

/** Reads some columns of a table, and drops the rows that fail its filters or its key probes. */
public final class SluiceScan extends SluiceRel {
  /** A test of a column against a key of the build of that number. */
  record Probe(int column, int build, int key, int keyColumn) {}

  private final Columns.Source source;
  private final List<Expr> filters;
  private final List<Probe> probes;

  SluiceScan(Shape shape, Columns.Source source, List<Expr> filters, List<Probe> probes) {
    super(shape);
    this.source = source;
    this.filters = filters;
    this.probes = probes;
  }

  /** The numbers of the builds that must be finished before the scan starts. */
  public List<Integer> builds() {
    return probes.stream().map(Probe::build).toList();
  }

  @Override
  SluiceRel with(Shape other) {
    return new SluiceScan(other, source, filters, probes);
  }

  @Override
  String label(Labels labels) {
    List<String> tests = new ArrayList<>(filters.stream().map(labels::conjunct).toList());
    for (Probe probe : probes) {
      tests.add(
          labels.column(probe.column()) + " IN keys(" + labels.column(probe.keyColumn()) + ")");
    }
    return "Scan %s (%s)".formatted(source.alias(), labels.columns(shape().output()))
        + Labels.clause(" where ", String.join(" AND ", tests));
  }

  @Override
  PlanNode lower(Lowering lowering) {
    int first = source.first();
    return new PlanNode.Scan(
        shape().number(),
        source.table(),
        Calls.remapColumns(shape().output(), column -> column - first),
        filters.stream().map(source::inTable).toList(),
        probes.stream()
            .map(probe -> new PlanNode.KeyProbe(probe.column() - first, probe.build(), probe.key()))
            .toList());
  }
}

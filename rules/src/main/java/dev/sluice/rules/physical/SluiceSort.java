package dev.sluice.rules.physical;

import dev.sluice.rules.algebra.Calls;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.runtime.plan.PlanNode;

/** A sort, or with a count a top-N. */
final class SluiceSort extends SluiceSink {
  private final Relation.Sort sort;

  SluiceSort(Shape shape, Relation.Sort sort) {
    super(shape);
    this.sort = sort;
  }

  @Override
  SluiceSink with(Shape other) {
    return new SluiceSort(other, sort);
  }

  @Override
  String label(Labels labels) {
    return (sort.count() == null ? "Sort" : "Top")
        + Labels.limit(sort.offset(), sort.count())
        + " by "
        + labels.order(sort.keys());
  }

  @Override
  PlanNode.Sink lower(Lowering lowering) {
    return new PlanNode.Sort(
        shape().number(),
        lowering.lower(input(0)),
        Calls.remap(sort.keys(), input(0).positions()),
        sort.offset(),
        sort.count());
  }
}

package dev.sluice.rules.physical;

import dev.sluice.runtime.plan.PlanNode;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** A node that ends a segment, because it takes all its input before anything reads it. */
public abstract class SluiceSink extends SluiceRel {
  /**
   * The segment that ends in a sink.
   *
   * @param waitsFor the numbers of the sinks whose segments must end before it starts
   * @param cost of all its nodes
   */
  public record Pipeline(ImmutableBitSet waitsFor, double cost) {}

  private @Nullable Pipeline pipeline;

  SluiceSink(Shape shape) {
    super(shape);
  }

  /** Null until a rule has attached it. */
  public @Nullable Pipeline pipeline() {
    return pipeline;
  }

  public SluiceSink withPipeline(Pipeline attached) {
    return with(shape()).attach(attached);
  }

  SluiceSink attach(@Nullable Pipeline attached) {
    pipeline = attached;
    return this;
  }

  @Override
  abstract SluiceSink with(Shape other);

  @Override
  abstract PlanNode.Sink lower(Lowering lowering);

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return with(shape().withInputs(inputs)).attach(pipeline);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).itemIf("pipeline", pipeline, pipeline != null);
  }
}

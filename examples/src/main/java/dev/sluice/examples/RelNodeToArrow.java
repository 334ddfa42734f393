package dev.sluice.examples;

import dev.sluice.api.Sluice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;

/** Way 3: a plan from RelBuilder, run directly, with Arrow batches out. */
public final class RelNodeToArrow {
  private RelNodeToArrow() {}

  /** Takes the folder of the files. */
  public static void main(String[] arguments) throws IOException {
    try (Sluice sluice = Sluice.start(Map.of());
        BufferAllocator allocator = new RootAllocator()) {
      SchemaPlus shop =
          Frameworks.createRootSchema(false).add("shop", sluice.schema(Path.of(arguments[0])));
      RelBuilder b = RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(shop).build());
      RelNode plan =
          b.scan("orders")
              .scan("products")
              .join(JoinRelType.INNER, b.equals(b.field(2, 0, "product_id"), b.field(2, 1, "id")))
              .aggregate(b.groupKey("name"), b.countStar("orders"))
              .sort(b.field("name"))
              .build();

      try (ArrowReader batches = sluice.execute(plan, allocator)) {
        while (batches.loadNextBatch()) {
          System.out.print(batches.getVectorSchemaRoot().contentToTSVString());
        }
      }
    }
  }
}

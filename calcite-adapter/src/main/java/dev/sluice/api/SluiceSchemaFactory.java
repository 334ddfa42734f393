package dev.sluice.api;

import dev.sluice.adapter.embed.Embedding;
import dev.sluice.adapter.embed.SharedSchemas;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.model.ModelHandler;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;

/**
 * Makes a folder of files a schema of a Calcite model.
 *
 * <pre>{@code
 * { "name": "files", "type": "custom", "factory": "dev.sluice.api.SluiceSchemaFactory",
 *   "operand": { "directory": "data", "memoryLimit": "2GB" } }
 * }</pre>
 *
 * <p>A relative {@code directory} starts at the model file. The other operands are the settings of
 * {@link Sluice#start}. Connections with equal operands share one engine, which ends when the
 * garbage collector finds that none of them is left.
 */
public final class SluiceSchemaFactory implements SchemaFactory {
  /** Called by Calcite. */
  public SluiceSchemaFactory() {}

  @Override
  public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
    Map<String, Object> settings = new HashMap<>(operand);
    Object directory = settings.remove("directory");
    if (directory == null) {
      throw new IllegalArgumentException("The schema " + name + " needs the operand directory");
    }
    Object base = settings.get(ModelHandler.ExtraOperand.BASE_DIRECTORY.camelName);
    for (ModelHandler.ExtraOperand addedByCalcite : ModelHandler.ExtraOperand.values()) {
      settings.remove(addedByCalcite.camelName);
    }
    Path folder = Path.of(base == null ? "" : base.toString()).resolve(directory.toString());
    return SharedSchemas.get(folder, Embedding.settings(settings));
  }
}

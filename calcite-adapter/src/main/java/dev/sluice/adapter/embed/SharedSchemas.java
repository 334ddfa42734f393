package dev.sluice.adapter.embed;

import dev.sluice.adapter.session.Settings;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.schema.Schema;

/**
 * The schemas that model files ask for. Calcite makes one for each connection and never closes it,
 * so equal requests share an engine, which ends once nothing refers to it.
 */
public final class SharedSchemas {
  private record Request(Path folder, Settings settings) {}

  private static final Map<Request, WeakReference<Schema>> SCHEMAS = new HashMap<>();

  private SharedSchemas() {}

  public static synchronized Schema get(Path folder, Settings settings) {
    SCHEMAS.values().removeIf(reference -> reference.refersTo(null));
    Request request = new Request(folder.toAbsolutePath(), settings);
    WeakReference<Schema> known = SCHEMAS.get(request);
    Schema schema = known == null ? null : known.get();
    if (schema == null) {
      Embedding embedding = new Embedding(settings);
      // A cleaner of its own, because a cleaner's thread lasts as long as the cleaner does.
      Cleaner.create().register(embedding, embedding.engine()::close);
      schema = embedding.schema(folder);
      SCHEMAS.put(request, new WeakReference<>(schema));
    }
    return schema;
  }
}

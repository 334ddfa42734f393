package dev.sluice.adapter.embed;

import dev.sluice.formats.catalog.FileAccess;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;

/** A folder as a host sees it. Listing it opens no file, so one bad file spoils no other table. */
final class FolderSchema extends AbstractSchema {
  private final Embedding embedding;
  private final FolderCatalog catalog;

  FolderSchema(Embedding embedding, Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new SluiceException(ErrorCode.CANNOT_CONNECT, "No such folder: " + folder);
    }
    this.embedding = embedding;
    this.catalog =
        new FolderCatalog(folder, embedding.engine().memory(), embedding.engine()::forget);
  }

  @Override
  protected Map<String, Table> getTableMap() {
    Map<String, Table> tables = new LinkedHashMap<>();
    for (String name : catalog.tableNames(FileAccess.LOCAL)) {
      tables.put(name, new FolderTable(embedding, new FolderTable.Key(catalog, name)));
    }
    return tables;
  }
}

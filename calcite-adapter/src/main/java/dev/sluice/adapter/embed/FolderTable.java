package dev.sluice.adapter.embed;

import dev.sluice.formats.catalog.FileAccess;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;

/**
 * A name in a folder. Hosts keep tables and plans for long, so it holds no version of the files.
 */
final class FolderTable extends AbstractTable implements TranslatableTable {
  /** Refers to no {@link Embedding}, so that holding it keeps no engine alive. */
  record Key(FolderCatalog catalog, String name) {}

  private final Embedding embedding;
  private final Key key;

  FolderTable(Embedding embedding, Key key) {
    this.embedding = embedding;
    this.key = key;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return new SluiceTable(current(() -> {})).getRowType(types);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return new FolderScan(context.getCluster(), table, this);
  }

  Key key() {
    return key;
  }

  RelOptRule rule() {
    return embedding.rule();
  }

  /** The table as its files are now. */
  Table current(Runnable checkCancelled) {
    FileAccess access =
        new FileAccess(
            false, source -> embedding.engine().run(source, checkCancelled), checkCancelled);
    Table table = key.catalog().table(key.name(), access);
    if (table == null) {
      throw new SluiceException(ErrorCode.UNKNOWN_TABLE, "The table " + key.name() + " is gone");
    }
    return table;
  }
}

package dev.sluice.rules.catalog;

import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;

/** One version of a runtime table, as Calcite sees it. Every column may be NULL. */
public class SluiceTable extends AbstractTable {
  private final Table table;

  public SluiceTable(Table table) {
    this.table = table;
  }

  public Table table() {
    return table;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (Field field : table.fields()) {
      row.add(field.name(), SluiceTypes.toCalcite(field.type(), types));
    }
    return row.build();
  }
}

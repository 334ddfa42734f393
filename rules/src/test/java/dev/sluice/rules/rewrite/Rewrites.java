package dev.sluice.rules.rewrite;

import dev.sluice.rules.SqlText;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;

/** Rewrites queries over the tables t, s and u, which all have the INTEGER columns k, x and y. */
final class Rewrites {
  private Rewrites() {}

  /** The rewritten plan on one line, without its projections. */
  static String outline(String sql) {
    return outline(Rewriter.rewrite(convert(sql)));
  }

  static RelNode convert(String sql) {
    CalciteSchema schema = CalciteSchema.createRootSchema(false);
    List.of("t", "s", "u").forEach(name -> schema.add(name, new Integers()));
    return SqlText.convert(sql, schema);
  }

  static String outline(RelNode rel) {
    String inputs =
        rel.getInputs().stream().map(Rewrites::outline).collect(Collectors.joining(", "));
    if (rel instanceof Project) {
      return inputs;
    } else if (rel instanceof TableScan) {
      return Util.last(rel.getTable().getQualifiedName());
    } else if (rel instanceof Filter filter) {
      return inputs + "[" + filter.getCondition() + "]";
    } else if (rel instanceof Join join) {
      return join.getJoinType() + "(" + inputs + " ON " + join.getCondition() + ")";
    }
    return rel.getRelTypeName().replace("Logical", "") + "(" + inputs + ")";
  }

  private static final class Integers extends AbstractTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      RelDataTypeFactory.Builder row = types.builder();
      List.of("k", "x", "y").forEach(name -> row.add(name, SqlTypeName.INTEGER).nullable(true));
      return row.build();
    }
  }
}

package dev.sluice.adapter.embed;

import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.RelHomogeneousShuttle;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.TransientTable;
import org.jspecify.annotations.Nullable;

/** Gives a plan that an application built, sub-queries included, scans that Sluice can run. */
final class DirectPlan extends RelHomogeneousShuttle {
  private final HostedRun execution;
  private final Map<List<String>, Table> copies = new HashMap<>();

  private DirectPlan(HostedRun execution) {
    this.execution = execution;
  }

  static RelNode bind(RelNode plan, HostedRun execution) {
    return plan.accept(new DirectPlan(execution));
  }

  @Override
  public RelNode visit(TableScan scan) {
    if (scan.getTable().unwrap(TransientTable.class) != null) {
      return scan;
    }
    Table table =
        scan instanceof FolderScan files
            ? execution.files(files)
            : copies.computeIfAbsent(scan.getTable().getQualifiedName(), name -> copy(scan));
    return HostedRun.scan(scan.getCluster(), table, scan.getRowType());
  }

  @Override
  public RelNode visit(RelNode node) {
    return super.visit(node)
        .accept(
            new RexShuttle() {
              @Override
              public RexNode visitSubQuery(RexSubQuery query) {
                RexSubQuery visited = (RexSubQuery) super.visitSubQuery(query);
                return visited.clone(visited.rel.accept(DirectPlan.this));
              }
            });
  }

  private Table copy(TableScan scan) {
    String name = String.join(".", scan.getTable().getQualifiedName());
    ScannableTable table = scan.getTable().unwrap(ScannableTable.class);
    if (table == null) {
      throw SluiceException.unsupported("the table " + name + ", which is not a ScannableTable");
    }
    return execution.copy(name, HostValues.fields(scan.getRowType()), table.scan(new Bare()));
  }

  /** What a table gets to know when there is no connection. */
  private static final class Bare implements DataContext {
    @Override
    public @Nullable SchemaPlus getRootSchema() {
      return null;
    }

    @Override
    public JavaTypeFactory getTypeFactory() {
      return new JavaTypeFactoryImpl();
    }

    @Override
    public QueryProvider getQueryProvider() {
      return Linq4j.DEFAULT_PROVIDER;
    }

    @Override
    public @Nullable Object get(String name) {
      return null;
    }
  }
}

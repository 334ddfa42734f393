package dev.sluice.adapter.parser;

import dev.sluice.runtime.error.CancelPoint;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserUtil.ToTreeListItem;
import org.jspecify.annotations.Nullable;

/** Makes the tree of a chain of set operations in one pass. Calcite's takes one for each link. */
public final class SetOperationChain {
  private SetOperationChain() {}

  /** The list has queries and operators in turn. INTERSECT binds tighter than the others. */
  public static SqlNode tree(List<Object> chain) {
    SqlNode before = null;
    ToTreeListItem pending = null;
    SqlNode term = (SqlNode) chain.get(0);
    for (int i = 1; i < chain.size(); i += 2) {
      CancelPoint.check();
      ToTreeListItem link = (ToTreeListItem) chain.get(i);
      SqlNode next = (SqlNode) chain.get(i + 1);
      if (link.getOperator().getKind() == SqlKind.INTERSECT) {
        term = join(term, link, next);
      } else {
        before = join(before, pending, term);
        pending = link;
        term = next;
      }
    }
    return join(before, pending, term);
  }

  private static SqlNode join(
      @Nullable SqlNode left, @Nullable ToTreeListItem link, SqlNode right) {
    return left == null || link == null
        ? right
        : Nodes.call(link.getOperator(), link.getPos(), left, right);
  }
}

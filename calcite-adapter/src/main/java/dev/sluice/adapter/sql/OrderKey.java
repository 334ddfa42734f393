package dev.sluice.adapter.sql;

import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** One item of an ORDER BY. Unless it says otherwise, NULLs sort highest. */
record OrderKey(SqlNode value, boolean descending, boolean nullsFirst) {
  static OrderKey of(SqlNode item) {
    SqlKind nulls = item.getKind();
    boolean statesNulls = nulls == SqlKind.NULLS_FIRST || nulls == SqlKind.NULLS_LAST;
    SqlNode directed = statesNulls ? ((SqlCall) item).operand(0) : item;
    boolean descending = directed.getKind() == SqlKind.DESCENDING;
    return new OrderKey(
        descending ? ((SqlCall) directed).operand(0) : directed,
        descending,
        statesNulls ? nulls == SqlKind.NULLS_FIRST : descending);
  }

  /** This order on a column. */
  RelFieldCollation on(int column) {
    return new RelFieldCollation(
        column,
        descending ? Direction.DESCENDING : Direction.ASCENDING,
        nullsFirst ? NullDirection.FIRST : NullDirection.LAST);
  }
}

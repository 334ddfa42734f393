package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.CancelPoint;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * The groups of a query, and how the clauses after GROUP BY find their values in them.
 *
 * <p>Those clauses are first bound as if the input's columns were still there, with the groups'
 * columns after them. Then {@link #onGroups} replaces each key by its column. With three input
 * columns and {@code GROUP BY b + 1}, the item {@code (b + 1) * sum(c)} is first {@code ($1 + 1) *
 * $4} and then {@code $0 * $1}. An input column that is left over was not grouped by.
 */
final class Grouping {
  private final Rows rows;
  private final int inputWidth;
  private final List<RexNode> keys;
  private final Map<SqlNode, Integer> computed;

  /**
   * Describes groups whose first columns are the keys.
   *
   * @param computed the column for each aggregate call and key, by the identity of its node
   */
  Grouping(Rows rows, int inputWidth, List<RexNode> keys, Map<SqlNode, Integer> computed) {
    this.rows = rows;
    this.inputWidth = inputWidth;
    this.keys = keys;
    this.computed = computed;
  }

  Rows rows() {
    return rows;
  }

  /** The value of an aggregate call or a key, before {@link #onGroups}; null for other nodes. */
  @Nullable RexNode find(SqlNode node) {
    Integer column = computed.get(node);
    return column == null
        ? null
        : new RexInputRef(inputWidth + column, rows.column(column).getType());
  }

  /** The groups' column for an aggregate call or a key; null for other nodes. */
  @Nullable Integer columnOf(SqlNode node) {
    return computed.get(node);
  }

  boolean isKey(From.Column column) {
    return position(column) >= 0;
  }

  /** The groups' column for a column of the input, which must be a key. */
  int key(From.Column column, SqlIdentifier place) {
    if (!isKey(column)) {
      throw ungrouped(place);
    }
    return position(column);
  }

  /** Puts expressions on the groups' columns. {@code places} says where a reference was written. */
  RexShuttle onGroups(Map<RexNode, SqlIdentifier> places) {
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef column) {
        if (column.getIndex() >= inputWidth) {
          return rows.column(column.getIndex() - inputWidth);
        }
        if (!keys.contains(column)) {
          throw ungrouped(Objects.requireNonNull(places.get(column)));
        }
        return rows.column(keys.indexOf(column));
      }

      @Override
      public RexNode visitCall(RexCall call) {
        CancelPoint.check();
        return keys.contains(call) ? rows.column(keys.indexOf(call)) : super.visitCall(call);
      }
    };
  }

  private int position(From.Column column) {
    for (int k = 0; k < keys.size(); k++) {
      if (keys.get(k) instanceof RexInputRef key && key.getIndex() == column.index()) {
        return k;
      }
    }
    return -1;
  }

  private static SqlError ungrouped(SqlIdentifier column) {
    return SqlError.invalid(
        column, "The column " + column + " must be in GROUP BY or inside an aggregate function");
  }
}

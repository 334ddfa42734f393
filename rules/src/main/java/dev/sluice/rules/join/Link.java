package dev.sluice.rules.join;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.plan.JoinKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * What joins two sets of leaves, whatever their own order is.
 *
 * @param attachment the outer, semi, anti or mark join whose leaf is the right side, if any
 * @param classes those with a member on each side
 * @param keys the other equalities to hash on, left side first
 * @param conditions what a pair with equal keys must also satisfy
 * @param after what the output of an attachment must satisfy
 */
record Link(
    Subset left,
    Subset right,
    Edge.@Nullable Attachment attachment,
    List<Edge.EqualColumns> classes,
    List<Equality> keys,
    List<Edge.Condition> conditions,
    List<Edge.Condition> after) {

  private static final Comparator<Edge.Condition> IN_ORDER =
      Comparator.comparingInt(Edge.Condition::order);

  /** The link between two disjoint subsets, or null if joining them would change the answer. */
  static @Nullable Link between(Subset a, Subset b) {
    CancelPoint.check();
    Subset left = a.attachment() == null ? a : b;
    Subset right = a.attachment() == null ? b : a;
    ImmutableBitSet both = left.leaves().union(right.leaves());
    Edge.Attachment attachment = right.attachment();
    if (left.attachment() != null || (attachment != null && !both.contains(attachment.leaves()))) {
      return null;
    }
    List<Edge.EqualColumns> classes = new ArrayList<>();
    List<Edge.Condition> completed = new ArrayList<>();
    for (Edge edge : right.openEdges()) {
      if (edge instanceof Edge.EqualColumns equal && equal.leaves().intersects(left.leaves())) {
        classes.add(equal);
      } else if (edge instanceof Edge.Condition condition && both.contains(condition.leaves())) {
        completed.add(condition);
      }
    }
    completed.sort(IN_ORDER);
    List<Edge.Condition> conditions = completed;
    List<Edge.Condition> after = List.of();
    if (attachment != null) {
      conditions = new ArrayList<>(attachment.conditions());
      conditions.sort(IN_ORDER);
      after = completed;
    }
    List<Equality> keys = takeKeys(conditions, left, right, !classes.isEmpty());
    return new Link(left, right, attachment, classes, keys, conditions, after);
  }

  /**
   * Removes the conditions that serve as keys. A key is evaluated for rows that have no match, so
   * one that can fail is used only when there is no safe one.
   */
  private static List<Equality> takeKeys(
      List<Edge.Condition> conditions, Subset left, Subset right, boolean hasSafeKey) {
    List<Equality> keys = new ArrayList<>();
    for (Iterator<Edge.Condition> each = conditions.iterator(); each.hasNext(); ) {
      Edge.Key key = each.next().key();
      if (key == null || (key.canFail() && hasSafeKey)) {
        continue;
      }
      Equality equality = key.between(left.leaves(), right.leaves());
      if (equality != null) {
        keys.add(equality);
        hasSafeKey |= !key.canFail();
        each.remove();
      }
    }
    return keys;
  }

  JoinRelType type() {
    return attachment == null ? JoinRelType.INNER : attachment.type();
  }

  boolean hasKeys() {
    return !classes.isEmpty() || !keys.isEmpty();
  }

  boolean isCrossProduct() {
    return attachment == null && !hasKeys() && conditions.isEmpty();
  }

  /** The runtime's kind of join, or null if it cannot build on that side. */
  @Nullable JoinKind kind(boolean buildLeft) {
    return switch (type()) {
      case INNER -> JoinKind.INNER;
      case FULL -> JoinKind.FULL_OUTER;
      case LEFT -> buildLeft ? JoinKind.BUILD_OUTER : JoinKind.PROBE_OUTER;
      case SEMI -> buildLeft ? JoinKind.BUILD_SEMI : JoinKind.PROBE_SEMI;
      case ANTI -> buildLeft ? JoinKind.BUILD_ANTI : JoinKind.PROBE_ANTI;
      default -> buildLeft ? null : JoinKind.MARK;
    };
  }
}

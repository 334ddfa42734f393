package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.Limits;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;

/** Holds a statement to the {@link Limits} while it is bound, and lets it be cancelled. */
final class Budget {
  /** One level of sub-query makes up to this many operators. */
  private static final int OPERATORS_PER_LEVEL = 4;

  private final Runnable checkCancelled;
  private int depth;
  private long nodes;

  Budget(Runnable checkCancelled) {
    this.checkCancelled = checkCancelled;
  }

  /** Binds one node of the parse tree. An error that has no place gets the node's. */
  <T> T descend(SqlNode node, Supplier<T> binding) {
    checkCancelled.run();
    if (++nodes > Limits.MAX_NODES) {
      throw tooLarge();
    }
    if (++depth > Limits.MAX_DEPTH) {
      throw Limits.tooDeep();
    }
    try {
      return binding.get();
    } catch (SluiceException e) {
      throw wantsPlace(e) ? SqlError.at(node, e.code(), e.getMessage()) : e;
    } finally {
      depth--;
    }
  }

  /** How many nodes have been counted so far. */
  long spent() {
    return nodes;
  }

  /**
   * BETWEEN and the like refer to an operand twice, so nesting them makes a tree that is far larger
   * than its text. This refuses it before anything walks all of it.
   */
  static void checkSize(SqlNode tree) {
    Deque<SqlNode> unvisited = new ArrayDeque<>(List.of(tree));
    for (int count = 0; !unvisited.isEmpty(); count++) {

      if (count > Limits.MAX_NODES) {
        throw tooLarge();
      }
      for (SqlNode child : Nodes.children(unvisited.pop())) {
        if (child != null) {
          unvisited.push(child);
        }
      }
    }
  }

  /** A chain of WITH queries or views makes a deep plan out of shallow text. */
  void checkHeight(RelNode plan) {
    if (height(plan, new IdentityHashMap<>()) > OPERATORS_PER_LEVEL * Limits.MAX_DEPTH) {
      throw Limits.tooDeep();
    }
  }

  private static SluiceException tooLarge() {
    return Limits.exceeded("expressions", Limits.MAX_NODES);
  }

  private static int height(RelNode node, Map<RelNode, Integer> known) {
    Integer height = known.get(node);
    if (height == null) {
      height = 1;
      for (RelNode input : node.getInputs()) {
        height = Math.max(height, 1 + height(input, known));
      }
      known.put(node, height);
    }
    return height;
  }

  private static boolean wantsPlace(SluiceException failure) {
    return !(failure instanceof SqlError)
        && failure.code().category() == ErrorCode.Category.USER
        && failure.code() != ErrorCode.CANCELLED
        && failure.code() != ErrorCode.BAD_FILE;
  }
}

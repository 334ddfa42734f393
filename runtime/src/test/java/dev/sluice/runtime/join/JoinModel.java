package dev.sluice.runtime.join;

import dev.sluice.runtime.Plans;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.plan.JoinKey;
import dev.sluice.runtime.plan.JoinKind;
import dev.sluice.runtime.plan.PlanNode;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A join as SQL defines it, by comparing every pair. Rows are two keys and an INTEGER. */
record JoinModel(JoinKind kind, List<JoinKey> keys, boolean withCondition) {
  static final int WIDTH = 3;

  PlanNode.Join node(PlanNode probe, PlanNode.Build build) {
    Expr condition =
        Exprs.test(Op.LESS, new Expr.Column(2, Type.INTEGER), new Expr.Column(5, Type.INTEGER));
    List<Integer> output =
        switch (kind) {
          case PROBE_SEMI, PROBE_ANTI -> List.of(0, 1, 2);
          case BUILD_SEMI, BUILD_ANTI -> List.of(3, 4, 5);
          case MARK -> List.of(0, 1, 2, 6);
          default -> List.of(0, 1, 2, 3, 4, 5);
        };
    return new PlanNode.Join(
        Plans.id(), kind, probe, build, keys, withCondition ? condition : null, output);
  }

  List<List<Object>> rows(List<Object[]> probe, List<Object[]> build) {
    List<List<Object>> rows = new ArrayList<>();
    boolean[] buildMatched = new boolean[build.size()];
    boolean pairs = kind.ordinal() <= JoinKind.FULL_OUTER.ordinal();
    for (Object[] p : probe) {
      boolean matched = false;
      boolean unknown = false;
      for (int b = 0; b < build.size(); b++) {
        Boolean verdict = compare(p, build.get(b));
        unknown |= verdict == null;
        if (Boolean.TRUE.equals(verdict)) {
          matched = true;
          buildMatched[b] = true;
          if (pairs) {
            rows.add(concat(p, build.get(b)));
          }
        }
      }
      if (kind == JoinKind.MARK) {
        rows.add(concat(p, new Object[] {matched || !unknown ? matched : null}));
      } else if (kind == (matched ? JoinKind.PROBE_SEMI : JoinKind.PROBE_ANTI)) {
        rows.add(Arrays.asList(p));
      } else if (!matched && (kind == JoinKind.PROBE_OUTER || kind == JoinKind.FULL_OUTER)) {
        rows.add(concat(p, new Object[WIDTH]));
      }
    }
    for (int b = 0; b < build.size(); b++) {
      if (kind == (buildMatched[b] ? JoinKind.BUILD_SEMI : JoinKind.BUILD_ANTI)) {
        rows.add(Arrays.asList(build.get(b)));
      } else if (!buildMatched[b]
          && (kind == JoinKind.BUILD_OUTER || kind == JoinKind.FULL_OUTER)) {
        rows.add(concat(new Object[WIDTH], build.get(b)));
      }
    }
    return rows;
  }

  private Boolean compare(Object[] p, Object[] b) {
    for (JoinKey key : keys) {
      Object x = p[key.probeColumn()];
      Object y = b[key.buildColumn()];
      if (x == null || y == null) {
        if (key.nulls() == JoinKey.Nulls.UNKNOWN) {
          return null;
        }
        if (key.nulls() == JoinKey.Nulls.DISTINCT || x != y) {
          return false;
        }
      } else if (!canonical(x).equals(canonical(y))) {
        return false;
      }
    }
    if (!withCondition) {
      return true;
    }
    return p[2] == null || b[2] == null ? null : (Boolean) ((Integer) p[2] < (Integer) b[2]);
  }

  private static Object canonical(Object value) {
    return value instanceof Double d ? d + 0.0 : value;
  }

  private static List<Object> concat(Object[] left, Object[] right) {
    List<Object> row = new ArrayList<>(Arrays.asList(left));
    row.addAll(Arrays.asList(right));
    return row;
  }
}

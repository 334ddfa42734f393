package dev.sluice.rules.rewrite;

import static dev.sluice.rules.algebra.Sequences.concat;
import static dev.sluice.rules.algebra.Sequences.transform;

import dev.sluice.rules.algebra.Output;
import dev.sluice.rules.algebra.Relation;
import dev.sluice.rules.algebra.SharedRows;
import dev.sluice.rules.algebra.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Computes equal parts of a query once, such as two uses of one WITH query, if they end in a
 * grouping, a window or a limit. Those cost more to compute than to keep. A bare join is not
 * shared: it may be far larger than its inputs. Filters have been pushed down by then, so uses that
 * read different rows differ, and each computes only its own.
 */
public final class SubplanSharing {
  private final Fingerprints fingerprints = new Fingerprints();
  private final Map<Integer, Integer> uses = new HashMap<>();
  private final Map<Integer, SharedRows> shared = new HashMap<>();

  private SubplanSharing() {}

  public static Statement apply(Statement statement) {
    List<SharedRows> bodies = statement.shared();
    List<Relation> roots =
        concat(
            transform(bodies, rows -> rows.body().relation()),
            List.of(statement.result().relation()));
    if (roots.stream().mapToInt(SubplanSharing::costlyParts).sum() < 2) {
      return statement;
    }
    SubplanSharing sharing = new SubplanSharing();
    roots.forEach(sharing::count);
    bodies.forEach(rows -> rows.replace(sharing.rewrite(rows.body().relation())));
    return statement.withResult(sharing.rewrite(statement.result().relation()));
  }

  private static int costlyParts(Relation relation) {
    return (isCostly(relation) ? 1 : 0)
        + relation.inputs().stream().mapToInt(SubplanSharing::costlyParts).sum();
  }

  private static boolean isCostly(Relation relation) {
    return relation instanceof Relation.Aggregate
        || relation instanceof Relation.Window
        || (relation instanceof Relation.Sort sort && sort.count() != null);
  }

  /** Counts the uses that remain if everything that is worth it is shared. */
  private void count(Relation relation) {
    if (!isCostly(relation) || uses.merge(fingerprints.of(relation), 1, Integer::sum) == 1) {
      relation.inputs().forEach(this::count);
    }
  }

  private Relation rewrite(Relation relation) {
    if (!isCostly(relation) || uses.getOrDefault(fingerprints.of(relation), 1) == 1) {
      return relation.mapInputs(this::rewrite);
    }
    List<Integer> columns = relation.columns().toList();
    SharedRows rows = shared.get(fingerprints.of(relation));
    if (rows == null) {
      rows = new SharedRows(new Output(relation.mapInputs(this::rewrite), columns));
      shared.put(fingerprints.of(relation), rows);
    }
    return new Relation.SharedRead(rows, columns);
  }
}

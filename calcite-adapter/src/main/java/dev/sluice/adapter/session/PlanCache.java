package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.ParsedStatement;
import dev.sluice.adapter.sql.Catalog;
import dev.sluice.rules.PlannedQuery;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plans of a session's latest queries and inserts. Results are never cached. */
final class PlanCache {
  private static final int MAX_PLANS = 256;
  private static final int MAX_CACHED_LENGTH = 100_000;

  /**
   * A planned statement.
   *
   * @param parameters the type that each is used as
   * @param tables what the plan is good for
   */
  record Plan(
      ParsedStatement statement,
      PlannedQuery query,
      List<Field> columns,
      List<Type> parameters,
      Map<Snapshot.Lookup, Catalog.Entry> tables) {}

  private record Key(String sql, List<@Nullable Type> parameterTypes) {}

  private final Map<Key, Plan> plans =
      new LinkedHashMap<>(MAX_PLANS, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Key, Plan> eldest) {
          return size() > MAX_PLANS;
        }
      };

  /** The plan for this text and these types of parameters, unless one of its tables has changed. */
  @Nullable Plan get(String sql, Arguments arguments, Snapshot snapshot) {
    Key key = new Key(sql, arguments.types());
    Plan plan = plans.get(key);
    if (plan != null && !snapshot.agreesWith(plan.tables)) {
      plans.remove(key);
      return null;
    }
    return plan;
  }

  void put(String sql, Arguments arguments, Plan plan) {
    if (sql.length() <= MAX_CACHED_LENGTH) {
      plans.put(new Key(sql, arguments.types()), plan);
    }
  }

  void clear() {
    plans.clear();
  }
}

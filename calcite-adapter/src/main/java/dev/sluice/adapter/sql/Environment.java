package dev.sluice.adapter.sql;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a query can see of the statement around it.
 *
 * @param outer the columns of the enclosing queries
 * @param namedQueries those of the enclosing WITH clauses, by their names in lower case
 */
record Environment(@Nullable Scope outer, Map<String, Supplier<Rows>> namedQueries) {
  static final Environment TOP = new Environment(null, Map.of());

  Environment inside(Scope scope) {
    return new Environment(scope, namedQueries);
  }

  Environment with(String name, Supplier<Rows> query) {
    Map<String, Supplier<Rows>> more = new HashMap<>(namedQueries);
    more.put(name.toLowerCase(Locale.ROOT), query);
    return new Environment(outer, more);
  }

  @Nullable Supplier<Rows> namedQuery(String name) {
    return namedQueries.get(name.toLowerCase(Locale.ROOT));
  }
}

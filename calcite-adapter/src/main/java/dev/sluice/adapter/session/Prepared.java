package dev.sluice.adapter.session;

import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.List;

/**
 * A statement that was checked and can be executed any number of times. It holds no resources.
 *
 * @param parameters the type that each {@code ?} is expected to have; VARCHAR where nothing tells
 * @param columns those of the result; none if the statement gives a count
 */
public record Prepared(String sql, List<Type> parameters, List<Field> columns) {
  public boolean returnsRows() {
    return !columns.isEmpty();
  }
}

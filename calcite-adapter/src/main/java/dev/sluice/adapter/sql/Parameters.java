package dev.sluice.adapter.sql;

import dev.sluice.rules.catalog.SluiceTypes;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ?}s of a statement. One without a value is like a text literal: its place types it.
 */
final class Parameters {
  private final List<@Nullable Type> given;
  private final RexBuilder rex;
  private final List<Type> usedAs = new ArrayList<>();

  Parameters(List<@Nullable Type> given, RexBuilder rex) {
    this.given = given;
    this.rex = rex;
  }

  RexNode bind(int index) {
    Type type = index < given.size() ? given.get(index) : Type.VARCHAR;
    while (usedAs.size() <= index) {
      usedAs.add(Type.VARCHAR);
    }
    if (type == null) {
      return rex.constantNull();
    }
    usedAs.set(index, type);
    return rex.makeDynamicParam(SluiceTypes.toCalcite(type, rex.getTypeFactory()), index);
  }

  void noteUse(RexDynamicParam parameter, Type type) {
    usedAs.set(parameter.getIndex(), type);
  }

  /** The type that each is used as in the statement's plan. */
  List<Type> usedAs(RelNode plan) {
    if (!usedAs.isEmpty()) {
      InstantParameters.of(plan, usedAs.size())
          .forEach(index -> usedAs.set(index, Type.TIMESTAMP_TZ));
    }
    return List.copyOf(usedAs);
  }
}

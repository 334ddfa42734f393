package dev.sluice.adapter.session;

import dev.sluice.adapter.parser.ParsedStatement;
import dev.sluice.adapter.sql.BoundQuery;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.ProfileText;
import dev.sluice.runtime.vector.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The statements that answer with text: EXPLAIN, DESCRIBE and SHOW. */
final class Reports {
  private final SessionState state;
  private final Execution execution;

  Reports(SessionState state, Execution execution) {
    this.state = state;
    this.execution = execution;
  }

  /** None, if the statement is not one of these. */
  static List<Field> columnsOf(ParsedStatement statement) {
    if (statement instanceof ParsedStatement.Explain) {
      return TextRows.columns("plan");
    }
    if (statement instanceof ParsedStatement.Describe) {
      return TextRows.columns("column_name", "column_type", "note");
    }
    if (statement instanceof ParsedStatement.ShowTables) {
      return TextRows.columns("name", "kind");
    }
    return statement instanceof ParsedStatement.ShowSettings
        ? TextRows.columns("name", "value")
        : List.of();
  }

  List<List<String>> rowsOf(ParsedStatement statement) {
    if (statement instanceof ParsedStatement.Explain explain) {
      return explain(explain).lines().map(List::of).toList();
    }
    if (statement instanceof ParsedStatement.Describe describe) {
      return describe(describe);
    }
    if (statement instanceof ParsedStatement.ShowSettings show) {
      String name = show.name();
      return (name == null ? Settings.NAMES : List.of(Settings.canonicalName(name)))
          .stream().map(setting -> List.of(setting, state.settings().get(setting))).toList();
    }
    return execution.snapshot().relations().stream()
        .map(relation -> List.of(relation.name(), relation.kind().name().toLowerCase(Locale.ROOT)))
        .toList();
  }

  private String explain(ParsedStatement.Explain explain) {
    PlanCache.Plan plan = execution.plan(explain);
    if (!explain.analyze()) {
      String distributed = state.engine().starter().explain(plan.query(), state.settings());
      return distributed != null ? distributed : plan.query().explain();
    }
    Profile profile = execution.drain(plan, execution.options().profiled(), batch -> {}).profile();
    return ProfileText.of(Objects.requireNonNull(profile));
  }

  private List<List<String>> describe(ParsedStatement.Describe describe) {
    BoundQuery query = Objects.requireNonNull(execution.bindQueryOf(describe));
    FileTable file = query.wholeTable() instanceof FileTable table ? table : null;
    List<List<String>> rows = new ArrayList<>();
    for (int c = 0; c < query.columns().size(); c++) {
      Field column = query.columns().get(c);
      String nested = file == null ? null : file.unreadable(c);
      rows.add(
          nested != null
              ? List.of(column.name(), "UNSUPPORTED", "holds " + nested + ", which cannot be read")
              : List.of(column.name(), column.type().toString(), file == null ? "" : file.note(c)));
    }
    return rows;
  }
}

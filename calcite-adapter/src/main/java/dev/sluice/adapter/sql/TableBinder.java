package dev.sluice.adapter.sql;

import dev.sluice.adapter.parser.ArrayIdioms;
import dev.sluice.adapter.parser.Nodes;
import dev.sluice.adapter.parser.SqlError;
import dev.sluice.adapter.parser.Suggestions;
import dev.sluice.adapter.parser.Syntax;
import dev.sluice.adapter.parser.TableCall;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.rules.catalog.SluiceTable;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** Binds the names and table functions after FROM. */
final class TableBinder {

  private static final Map<String, FileFormat> READERS =
      Map.of(
          "read_csv", FileFormat.CSV,
          "read_csv_auto", FileFormat.CSV,
          "read_parquet", FileFormat.PARQUET,
          "read_arrow", FileFormat.ARROW);

  private final Binder binder;
  private final Catalog catalog;
  private final Map<Table, RelOptTable> known = new IdentityHashMap<>();
  private final Set<String> knownNames = new HashSet<>();
  private final Map<Catalog.View, Supplier<Rows>> views = new IdentityHashMap<>();
  private final Set<String> viewsInProgress = new HashSet<>();

  TableBinder(Binder binder, Catalog catalog) {
    this.binder = binder;
    this.catalog = catalog;
  }

  From bind(SqlIdentifier name, Environment environment) {
    if (name instanceof TableCall call) {
      return call(call, environment);
    }
    String simple = Catalog.simpleName(name);
    Supplier<Rows> namedQuery = name.isSimple() ? environment.namedQuery(simple) : null;
    if (namedQuery != null) {
      return From.of(namedQuery.get(), simple);
    }
    Catalog.Entry entry = catalog.find(simple);
    if (entry instanceof Catalog.Data data) {
      return From.of(scan(data.table()), simple);
    }
    if (entry instanceof Catalog.View view) {
      return From.of(view(view, name), simple);
    }
    List<String> candidates = new ArrayList<>(catalog.names());
    candidates.addAll(environment.namedQueries().keySet());
    throw SqlError.at(
        name,
        ErrorCode.UNKNOWN_TABLE,
        "Unknown table " + simple + Suggestions.didYouMean(simple, candidates));
  }

  private Rows view(Catalog.View view, SqlIdentifier place) {
    Supplier<Rows> rows = views.get(view);
    if (rows == null) {
      if (!viewsInProgress.add(view.name())) {
        throw SqlError.invalid(place, "The view " + view.name() + " refers to itself");
      }
      try {
        rows =
            binder.queries.reusable(
                () -> binder.queries.bind(view.query(), Environment.TOP).renamed(view.columns()));
      } catch (SqlError e) {
        // Its place is in the text that created the view.
        throw SqlError.at(place, e.code(), "In the view " + view.name() + ": " + e.reason());
      }
      views.put(view, rows);
    }
    return rows.get();
  }

  private From call(TableCall call, Environment environment) {
    String function = call.getSimple();
    boolean numbered = call.options().containsKey(TableCall.ORDINALITY);
    if (function.equals(ArrayIdioms.UNNEST)
        && call.arguments().size() == 1
        && call.options().size() == (numbered ? 1 : 0)) {
      return From.of(
          binder.queries.bind(ArrayIdioms.rows(call.arguments().get(0), numbered), environment),
          function);
    }
    if (numbered || function.equals(ArrayIdioms.UNNEST)) {
      throw SqlError.unsupported("this form of " + function, call.getParserPosition());
    }
    if (SeriesBinder.FUNCTIONS.contains(function) && call.options().isEmpty()) {
      return From.of(
          new SeriesBinder(binder, function).bind(call.arguments(), environment), function);
    }
    if (!function.equals(TableCall.READ) && !READERS.containsKey(function)) {
      Set<String> functions = new HashSet<>(READERS.keySet());
      functions.addAll(SeriesBinder.FUNCTIONS);
      throw SqlError.unsupported(
          "the table function " + function + Suggestions.didYouMean(function, functions),
          call.getParserPosition());
    }
    return From.of(
        scan(catalog.read(paths(call), READERS.get(function), call.options())), call.alias());
  }

  private static List<String> paths(TableCall call) {
    SqlNode only = call.arguments().size() == 1 ? call.arguments().get(0) : call;
    List<String> paths = new ArrayList<>();
    boolean isList = only instanceof SqlCall list && list.getOperator().equals(Syntax.ARRAY);
    for (SqlNode item : isList ? ((SqlCall) only).getOperandList() : List.of(only)) {
      String path = Nodes.textOf(item);
      if (path == null) {
        throw SqlError.invalid(
            call,
            call.getSimple()
                + " takes a path in single quotes, or a list of them, then named options");
      }
      paths.add(path);
    }
    return paths;
  }

  Rows scan(Table table) {
    RelOptTable calcite = known.computeIfAbsent(table, this::toCalcite);
    return new Rows(
        LogicalTableScan.create(binder.cluster, calcite, List.of()),
        table.fields().stream().map(Field::name).toList());
  }

  /** Calcite tells tables apart by name, so each gets one of its own. */
  private RelOptTable toCalcite(Table table) {
    String name = knownNames.add(table.name()) ? table.name() : table.name() + "#" + known.size();
    SluiceTable wrapper = new SluiceTable(table);
    return RelOptTableImpl.create(
        null, wrapper.getRowType(binder.types), List.of(name), wrapper, (Expression) null);
  }
}

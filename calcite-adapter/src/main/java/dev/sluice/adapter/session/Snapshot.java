package dev.sluice.adapter.session;

import dev.sluice.adapter.sql.Catalog;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The tables as one statement sees them. It looks each one up once, so that a self-join reads one
 * version of a file, and it remembers what it found, so that a cached plan can be checked.
 */
final class Snapshot implements Catalog {
  /** A question to the catalog. */
  sealed interface Lookup {}

  private record Name(String name) implements Lookup {}

  private record File(List<String> paths, @Nullable FileFormat format, Map<String, String> options)
      implements Lookup {}

  private final SessionState state;
  private final Schema schema;
  private final FolderCatalog files;
  private final dev.sluice.formats.catalog.FileAccess access;
  private final Map<Lookup, Entry> found = new HashMap<>();
  private final Map<Lookup, Entry> used = new HashMap<>();
  private final List<Storage> storages = new ArrayList<>();

  Snapshot(SessionState state, Cancellation cancellation) {
    SharedEngine shared = state.engine();
    this.state = state;
    this.schema = state.schema;
    this.files = shared.files();
    this.access =
        new dev.sluice.formats.catalog.FileAccess(
            state.access != Access.FULL,
            source -> shared.engine().run(source, cancellation::check),
            cancellation::check);
  }

  @Override
  public @Nullable Entry find(String name) {
    return use(new Name(name));
  }

  @Override
  public Table read(List<String> paths, @Nullable FileFormat format, Map<String, String> options) {
    return ((Data) Objects.requireNonNull(use(new File(paths, format, options)))).table();
  }

  @Override
  public List<String> names() {
    return relations().stream().map(NamedRelation::name).toList();
  }

  @Override
  public String name() {
    return state.folderName();
  }

  @Override
  public String user() {
    return state.user;
  }

  /** Everything that has a name, in order. */
  List<NamedRelation> relations() {
    Map<String, NamedRelation> relations = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    files
        .tableNames(access)
        .forEach(name -> relations.put(name, new NamedRelation(name, NamedRelation.Kind.FILE)));
    schema
        .members()
        .forEach((name, member) -> relations.put(name, new NamedRelation(name, kindOf(member))));
    return List.copyOf(relations.values());
  }

  /** Whether the folder has a table of this name. It is not opened. */
  boolean hasFile(String name) {
    return files.tableNames(access).stream().anyMatch(name::equalsIgnoreCase);
  }

  Path output(String path) {
    return files.resolveOutput(path, access);
  }

  /** What binding has asked for so far, and what it got. */
  Map<Lookup, Entry> used() {
    return Map.copyOf(used);
  }

  /** The names among {@link #used}, in lower case. */
  Set<String> usedNames() {
    return used.keySet().stream()
        .filter(Name.class::isInstance)
        .map(lookup -> ((Name) lookup).name.toLowerCase(Locale.ROOT))
        .collect(Collectors.toSet());
  }

  /** Whether the same questions still get the same answers. A failure will show when binding. */
  boolean agreesWith(Map<Lookup, Entry> earlier) {
    try {
      return earlier.entrySet().stream().allMatch(e -> e.getValue().equals(answer(e.getKey())));
    } catch (SluiceException e) {
      return false;
    }
  }

  /** The memory of the in-memory tables that were looked up. */
  List<Storage> storages() {
    return List.copyOf(storages);
  }

  private @Nullable Entry use(Lookup lookup) {
    Entry entry = answer(lookup);
    if (entry != null) {
      used.put(lookup, entry);
    }
    return entry;
  }

  private @Nullable Entry answer(Lookup lookup) {
    return found.computeIfAbsent(lookup, this::lookUp);
  }

  private @Nullable Entry lookUp(Lookup lookup) {
    if (lookup instanceof File file) {
      return new Data(files.open(file.paths, file.format, file.options, access));
    }
    String name = ((Name) lookup).name;
    Schema.Member member = schema.get(name);
    if (member instanceof Schema.Stored stored) {
      storages.add(stored.table().storage());
      return new Data(stored.table().rows());
    }
    if (member instanceof Schema.Registered registered) {
      return new Data(registered.table());
    }
    if (member instanceof Schema.View view) {
      return view.definition();
    }
    Table table = files.table(name, access);
    return table == null ? null : sameVersion(table);
  }

  /** A name may be spelt in several ways, and the file may change between two look-ups. */
  private Entry sameVersion(Table table) {
    for (Map.Entry<Lookup, Entry> earlier : found.entrySet()) {
      if (earlier.getKey() instanceof Name
          && earlier.getValue() instanceof Data data
          && data.table().name().equals(table.name())) {
        return data;
      }
    }
    return new Data(table);
  }

  private static NamedRelation.Kind kindOf(Schema.Member member) {
    if (member instanceof Schema.Stored) {
      return NamedRelation.Kind.MEMORY;
    }
    return member instanceof Schema.View ? NamedRelation.Kind.VIEW : NamedRelation.Kind.REGISTERED;
  }
}

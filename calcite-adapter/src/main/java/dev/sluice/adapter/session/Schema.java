package dev.sluice.adapter.session;

import dev.sluice.adapter.sql.Catalog;
import dev.sluice.runtime.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tables and views that belong to one session. They hide files of the same name. */
final class Schema {
  /** Something with a name. */
  sealed interface Member {}

  /** A table that CREATE TABLE made. */
  record Stored(StoredTable table) implements Member {}

  /** A table that the application owns. */
  record Registered(Table table) implements Member {}

  /** A view, and the names that it read when it was created, in lower case. */
  record View(Catalog.View definition, Set<String> reads) implements Member {}

  private final Map<String, Member> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Consumer<Table> forget;

  /** {@code forget} is told of each registered table that is removed. */
  Schema(Consumer<Table> forget) {
    this.forget = forget;
  }

  @Nullable Member get(String name) {
    return members.get(name);
  }

  Map<String, Member> members() {
    return Collections.unmodifiableMap(members);
  }

  List<StoredTable> storedTables() {
    return members.values().stream()
        .filter(Stored.class::isInstance)
        .map(member -> ((Stored) member).table())
        .toList();
  }

  /** The views that read a table or view directly. */
  List<String> viewsOn(String name) {
    return members.keySet().stream()
        .filter(
            each ->
                members.get(each) instanceof View view
                    && view.reads.contains(name.toLowerCase(Locale.ROOT)))
        .toList();
  }

  void put(String name, Member member) {
    remove(name);
    members.put(name, member);
  }

  void remove(String name) {
    Member old = members.remove(name);
    if (old instanceof Stored stored) {
      stored.table.drop();
    } else if (old instanceof Registered registered) {
      forget.accept(registered.table);
    }
  }

  /** Copies the in-memory tables to another engine's memory: all of them, or none. */
  void moveTo(SharedEngine engine) {
    List<StoredTable> copies = new ArrayList<>();
    try {
      storedTables().forEach(table -> copies.add(table.copy(table.feed(), engine)));
    } catch (RuntimeException | Error e) {
      copies.forEach(StoredTable::drop);
      throw e;
    }
    copies.forEach(copy -> put(copy.rows().name(), new Stored(copy)));
    for (Member member : members.values()) {
      if (member instanceof Registered registered) {
        forget.accept(registered.table);
      }
    }
  }

  void clear() {
    List.copyOf(members.keySet()).forEach(this::remove);
  }
}

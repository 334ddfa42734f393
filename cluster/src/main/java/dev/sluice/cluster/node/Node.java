package dev.sluice.cluster.node;

import dev.sluice.cluster.exchange.RowFetcher;
import dev.sluice.cluster.member.Peer;
import dev.sluice.cluster.member.Roster;
import dev.sluice.cluster.plan.StagedPlan;
import dev.sluice.cluster.plan.WholeTable;
import dev.sluice.formats.catalog.FileAccess;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.table.Table;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Answers the requests of coordinators, this node's own among them. */
public final class Node implements AutoCloseable {
  /** What the queries on a node share. */
  public record Resources(
      Engine engine,
      FolderCatalog catalog,
      Path tempDirectory,
      RowFetcher fetcher,
      ExecutorService threads,
      String address) {}

  private static final int RELEASES_REMEMBERED = 10_000;

  private final Resources resources;
  private final Map<UUID, NodeQuery> queries = new ConcurrentHashMap<>();
  private final Map<String, TableShare> shares = new HashMap<>();

  /** A release can overtake the request that opens its query, which must then stay closed. */
  private final Set<UUID> released = new LinkedHashSet<>();

  public Node(Resources resources) {
    this.resources = resources;
  }

  /** Answers a request that came over the network. */
  public byte[] handle(byte[] message) {
    try {
      Request.Envelope envelope = (Request.Envelope) Wire.read(message);
      if (envelope.opening() != null) {
        open(envelope.query(), envelope.opening());
      }
      return Wire.write(handle(envelope.query(), envelope.request()));
    } catch (RuntimeException | Error e) {
      SluiceException failure = SluiceException.from(e);
      return Wire.write(new Request.Failure(failure.code(), failure.getMessage()));
    }
  }

  public Object handle(UUID id, Request<?> request) {
    if (request instanceof Request.Reserved) {
      return resources.engine().memory().reservedBytes();
    }
    if (request instanceof Request.Release) {
      release(id);
      return new Request.Done();
    }
    return query(id).handle(request);
  }

  /** Gets ready for a query, unless it is open already, and checks that the files are the same. */
  public NodeQuery open(UUID id, Request.Opening opening) {
    if (!queries.containsKey(id)) {
      Roster roster = opening.roster();
      int self = roster.peers().stream().map(Peer::toString).toList().indexOf(resources.address());
      BitSet owned = roster.partitionsOf(self);
      StagedPlan plan =
          (StagedPlan) Wire.read(opening.stages(), name -> share(name, owned, roster.size()));
      synchronized (released) {
        if (!released.contains(id)) {
          queries.computeIfAbsent(id, key -> new NodeQuery(id, opening, plan, self, resources));
        }
      }
    }
    return query(id);
  }

  /** A query that has been opened and not released. */
  public NodeQuery query(UUID id) {
    NodeQuery query = queries.get(id);
    if (query == null) {
      throw SluiceException.cancelled();
    }
    return query;
  }

  /** Releases the queries whose coordinator has gone, and so never will. */
  public void keepOnly(List<Peer> alive) {
    queries.forEach(
        (id, query) -> {
          if (!alive.contains(query.coordinator())) {
            release(id);
          }
        });
  }

  /** How a table is named to other nodes; null if only this process has it. */
  public Wire.@Nullable TableName nameOf(Table table) {
    Table files = table instanceof WholeTable whole ? whole.table() : table;
    String fingerprint = resources.catalog().fingerprint(files);
    return fingerprint == null
        ? null
        : new Wire.TableName(files.name(), fingerprint, files != table);
  }

  @Override
  public void close() {
    keepOnly(List.of());
  }

  private void release(UUID id) {
    NodeQuery query;
    synchronized (released) {
      released.add(id);
      if (released.size() > RELEASES_REMEMBERED) {
        released.remove(released.iterator().next());
      }
      query = queries.remove(id);
    }
    if (query != null) {
      query.release();
    }
  }

  private Table share(Wire.TableName wanted, BitSet owned, int nodes) {
    FileAccess access = new FileAccess(true, source -> resources.engine().run(source, () -> {}));
    Table table = resources.catalog().table(wanted.name(), access);
    if (table == null || !wanted.fingerprint().equals(resources.catalog().fingerprint(table))) {
      throw new SluiceException(
          ErrorCode.FILE_CHANGED,
          "The node %s sees another version of the files of %s; all nodes need the same files"
              .formatted(resources.address(), wanted.name()));
    }
    if (wanted.whole()) {
      return new WholeTable(table);
    }
    synchronized (shares) {
      TableShare share = shares.get(wanted.name());
      if (share == null || !share.is(table, owned, nodes)) {
        if (share != null) {
          resources.engine().forget(share);
        }
        share = new TableShare(table, owned, nodes);
        shares.put(wanted.name(), share);
      }
      return share;
    }
  }
}

package dev.sluice.cli.server;

import dev.sluice.adapter.client.CatalogListings;
import dev.sluice.adapter.client.Listing;
import dev.sluice.adapter.client.Page;
import dev.sluice.adapter.client.Transaction;
import dev.sluice.adapter.client.Version;
import dev.sluice.adapter.parser.JdbcEscapes;
import dev.sluice.adapter.session.Prepared;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.vector.Field;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.ConnectionPropertiesImpl;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.Meta.DatabaseProperty;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/**
 * Avatica's requests, on behalf of one user. A statement whose rows are gone is an error, never
 * "missing": Avatica's driver would answer that by running it again, and might splice two results.
 *
 * @param javaDriver whether the client is Avatica's JDBC driver. It throws the failures of {@code
 *     createStatement} and of metadata unchecked, which no pool notices. So it learns that its
 *     connection is gone only when it executes a statement, from a SQLException.
 */
record AvaticaService(Clients clients, String user, boolean javaDriver) implements Service {
  private static final int FRAME_ROWS = 20_000;
  private static final long FRAME_BYTES = 4 << 20;
  private static final int NO_STATEMENT = 0;

  @Override
  public OpenConnectionResponse apply(OpenConnectionRequest request) {
    Map<String, String> settings =
        new HashMap<>(Objects.requireNonNullElse(request.info, Map.of()));
    settings.keySet().removeAll(Set.of("user", "password"));
    clients.open(user, request.connectionId, settings, DriverKind.AVATICA);
    return new OpenConnectionResponse(null);
  }

  @Override
  public CloseConnectionResponse apply(CloseConnectionRequest request) {
    clients.close(user, request.connectionId);
    return new CloseConnectionResponse(null);
  }

  @Override
  public ConnectionSyncResponse apply(ConnectionSyncRequest request) {
    Meta.ConnectionProperties asked =
        Objects.requireNonNullElse(request.connProps, new ConnectionPropertiesImpl());
    boolean autoCommit = !Boolean.FALSE.equals(asked.isAutoCommit());
    if (!defersFailure(request.connectionId)) {
      Transaction transaction = client(request.connectionId).transaction();
      if (asked.isAutoCommit() != null) {
        transaction.setAutoCommit(autoCommit);
      }
      autoCommit = transaction.autoCommit();
    }
    boolean readOnly = Boolean.TRUE.equals(asked.isReadOnly());
    return new ConnectionSyncResponse(
        new ConnectionPropertiesImpl(autoCommit, readOnly, Connection.TRANSACTION_NONE, null, null),
        null);
  }

  @Override
  public CommitResponse apply(CommitRequest request) {
    client(request.connectionId).transaction().commit();
    return emptyResponse("commit", CommitResponse.class);
  }

  @Override
  public RollbackResponse apply(RollbackRequest request) {
    client(request.connectionId).transaction().rollback();
    return emptyResponse("rollback", RollbackResponse.class);
  }

  @Override
  public CreateStatementResponse apply(CreateStatementRequest request) {
    String id = request.connectionId;
    return new CreateStatementResponse(
        id, defersFailure(id) ? NO_STATEMENT : client(id).newStatement(null, 0), null);
  }

  @Override
  public CloseStatementResponse apply(CloseStatementRequest request) {
    client(request.connectionId).release(request.statementId);
    return new CloseStatementResponse(null);
  }

  @Override
  public PrepareResponse apply(PrepareRequest request) {
    Client client = client(request.connectionId);
    Prepared prepared = client.prepare(required(request.sql, "sql"));
    Meta.Signature signature =
        AvaticaValues.signature(prepared.sql(), prepared.parameters(), prepared.columns());
    int id = client.newStatement(prepared, Math.max(request.maxRowCount, 0));
    return new PrepareResponse(new Meta.StatementHandle(request.connectionId, id, signature), null);
  }

  @Override
  public ExecuteResponse apply(PrepareAndExecuteRequest request) {
    if (client(request.connectionId).predates(request.statementId)) {
      // Nothing has run, so the driver may well make another statement and ask again.
      return new ExecuteResponse(null, true, null);
    }
    Meta.StatementHandle handle =
        new Meta.StatementHandle(request.connectionId, request.statementId, null);
    return execute(
        handle,
        required(request.sql, "sql"),
        List.of(),
        Math.max(request.maxRowCount, 0),
        request.maxRowsInFirstFrame,
        Transaction::noteChange);
  }

  /**
   * Despite its name, the request's {@code maxRowCount} is the size of the first frame. Avatica's
   * driver does not send a changed auto-commit before this request, nor before a batch.
   */
  @Override
  public ExecuteResponse apply(ExecuteRequest request) {
    Meta.StatementHandle handle = required(request.statementHandle, "statementHandle");
    ServedStatement statement = client(handle.connectionId).statement(handle.id);
    return execute(
        handle,
        statement.prepared().sql(),
        AvaticaValues.parameters(request.parameterValues),
        statement.maxRows(),
        request.maxRowCount,
        Transaction::noteChangeInAnyMode);
  }

  @Override
  public FetchResponse apply(FetchRequest request) {
    Client client = client(request.connectionId);
    ServedStatement statement = client.statement(request.statementId);
    if (request.offset != statement.position()) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "Rows are fetched in order; the next offset is " + statement.position());
    }
    return new FetchResponse(
        client.work(() -> frame(statement, request.fetchMaxRowCount)), false, false, null);
  }

  @Override
  public SyncResultsResponse apply(SyncResultsRequest request) {
    throw SluiceException.unsupported("resuming a result");
  }

  @Override
  public ExecuteBatchResponse apply(PrepareAndExecuteBatchRequest request) {
    Client client = client(request.connectionId);
    // The driver would overlook "missing" here, and a batch needs nothing of its statement.
    int id =
        client.predates(request.statementId) ? client.newStatement(null, 0) : request.statementId;
    try {
      ServedStatement statement = client.statement(id);
      long[] counts =
          required(request.sqlCommands, "sqlCommands").stream()
              .mapToLong(sql -> update(client, statement, sql, List.of()))
              .toArray();
      return new ExecuteBatchResponse(
          request.connectionId, request.statementId, counts, false, null);
    } finally {
      if (id != request.statementId) {
        client.release(id);
      }
    }
  }

  @Override
  public ExecuteBatchResponse apply(ExecuteBatchRequest request) {
    Client client = client(request.connectionId);
    ServedStatement statement = client.statement(request.statementId);
    Stream<List<TypedValue>> rows =
        request.hasProtoUpdateBatches()
            ? request.getProtoUpdateBatches().stream()
                .map(
                    row ->
                        row.getParameterValuesList().stream().map(TypedValue::fromProto).toList())
            : required(request.parameterValues, "parameterValues").stream();
    long[] counts =
        rows.mapToLong(
                row ->
                    update(
                        client,
                        statement,
                        statement.prepared().sql(),
                        AvaticaValues.parameters(row)))
            .toArray();
    return new ExecuteBatchResponse(request.connectionId, request.statementId, counts, false, null);
  }

  @Override
  public ResultSetResponse apply(TablesRequest request) {
    CatalogListings.Scope scope =
        new CatalogListings.Scope(request.catalog, request.schemaPattern, request.tableNamePattern);
    return list(request.connectionId, listings -> listings.tables(scope, request.typeList));
  }

  @Override
  public ResultSetResponse apply(ColumnsRequest request) {
    CatalogListings.Scope scope =
        new CatalogListings.Scope(request.catalog, request.schemaPattern, request.tableNamePattern);
    return list(
        request.connectionId, listings -> listings.columns(scope, request.columnNamePattern));
  }

  @Override
  public ResultSetResponse apply(CatalogsRequest request) {
    return list(request.connectionId, listings -> CatalogListings.catalogs());
  }

  @Override
  public ResultSetResponse apply(SchemasRequest request) {
    return list(request.connectionId, listings -> CatalogListings.schemas());
  }

  @Override
  public ResultSetResponse apply(TableTypesRequest request) {
    return list(request.connectionId, listings -> CatalogListings.tableTypes());
  }

  @Override
  public ResultSetResponse apply(TypeInfoRequest request) {
    return list(request.connectionId, listings -> CatalogListings.types());
  }

  @Override
  public DatabasePropertyResponse apply(DatabasePropertyRequest request) {
    if (!defersFailure(request.connectionId)) {
      client(request.connectionId);
    }
    Map<DatabaseProperty, Object> properties = new EnumMap<>(DatabaseProperty.class);
    for (DatabaseProperty property : DatabaseProperty.values()) {
      properties.put(
          property,
          switch (property) {
            case GET_DATABASE_PRODUCT_NAME -> "Sluice";
            case GET_DATABASE_PRODUCT_VERSION -> Version.TEXT;
            case GET_S_Q_L_KEYWORDS -> CatalogListings.KEYWORDS;
            case GET_NUMERIC_FUNCTIONS -> JdbcEscapes.NUMERIC_FUNCTIONS;
            case GET_STRING_FUNCTIONS -> JdbcEscapes.STRING_FUNCTIONS;
            case GET_SYSTEM_FUNCTIONS -> JdbcEscapes.SYSTEM_FUNCTIONS;
            case GET_TIME_DATE_FUNCTIONS -> JdbcEscapes.TIME_FUNCTIONS;
            default -> property.defaultValue;
          });
    }
    return new DatabasePropertyResponse(properties, null);
  }

  /** The metadata is the server's own address, which its clients know already. */
  @Override
  public void setRpcMetadata(RpcMetadataResponse metadata) {}

  private Client client(String id) {
    return clients.get(user, id);
  }

  private boolean defersFailure(String id) {
    return javaDriver && clients.find(user, id) == null;
  }

  /** Only Avatica's decoders can make such a response: its constructor is not public. */
  private static <T> T emptyResponse(String name, Class<T> type) {
    return JsonService.MAPPER.convertValue(Map.of("response", name), type);
  }

  private ExecuteResponse execute(
      Meta.StatementHandle handle,
      String sql,
      List<@Nullable Object> parameters,
      long maxRows,
      int frameRows,
      Consumer<Transaction> noteChange) {
    Client client = client(handle.connectionId);
    ServedStatement statement = client.statement(handle.id);
    ResultSetResponse result =
        client.work(
            () -> {
              List<Field> columns = statement.execute(sql, parameters, Duration.ZERO, maxRows);
              if (columns.isEmpty()) {
                noteChange.accept(client.transaction());
              }
              return columns.isEmpty()
                  ? new ResultSetResponse(
                      handle.connectionId, handle.id, true, null, null, statement.position(), null)
                  : new ResultSetResponse(
                      handle.connectionId,
                      handle.id,
                      true,
                      AvaticaValues.signature(sql, List.of(), columns),
                      frame(statement, frameRows),
                      -1,
                      null);
            });
    return new ExecuteResponse(List.of(result), false, null);
  }

  private static long update(
      Client client, ServedStatement statement, String sql, List<@Nullable Object> parameters) {
    if (!client.work(() -> statement.execute(sql, parameters, Duration.ZERO, 1)).isEmpty()) {
      throw new SluiceException(ErrorCode.INVALID_QUERY, "A statement in a batch cannot give rows");
    }
    client.transaction().noteChangeInAnyMode();
    return statement.position();
  }

  /**
   * A client that keeps Avatica's default of 100 rows has chosen nothing, and gets large frames.
   */
  private static Meta.Frame frame(ServedStatement statement, int requested) {
    boolean chosen = requested > 0 && requested != AvaticaStatement.DEFAULT_FETCH_SIZE;
    int limit = chosen ? requested : FRAME_ROWS;
    long offset = statement.position();
    List<Object> rows = new ArrayList<>();
    AtomicLong bytes = new AtomicLong();
    boolean more = true;
    while (more && rows.size() < limit && bytes.get() < FRAME_BYTES) {
      more =
          statement.fetch(
              limit - rows.size(),
              batch ->
                  bytes.addAndGet(AvaticaValues.addRows(Page.copyOf(batch), batch.width(), rows)));
    }
    return new Meta.Frame(offset, !more, rows);
  }

  /**
   * A listing is whole in its first frame, so it needs no statement. But the driver needs a new id
   * for each.
   */
  private ResultSetResponse list(String id, Function<CatalogListings, Listing> question) {
    if (!defersFailure(id)) {
      Client client = client(id);
      int statement = client.newStatement(null, 0);
      client.release(statement);
      return response(id, statement, client.list(question));
    }
    // Its own tables are gone with it, so any new connection sees what it would.
    String standIn = UUID.randomUUID().toString();
    clients.open(user, standIn, Map.of(), DriverKind.AVATICA);
    try {
      int unused = ThreadLocalRandom.current().nextInt(1 << 30, Integer.MAX_VALUE);
      return response(id, unused, client(standIn).list(question));
    } finally {
      clients.close(user, standIn);
    }
  }

  private static ResultSetResponse response(String id, int statement, Listing listing) {
    List<Object> rows = new ArrayList<>();
    AvaticaValues.addRows(listing.rows(), listing.columns().size(), rows);
    return new ResultSetResponse(
        id,
        statement,
        true,
        AvaticaValues.signature(null, List.of(), listing.columns()),
        new Meta.Frame(0, true, rows),
        -1,
        null);
  }

  private static <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The request has no " + name);
    }
    return value;
  }
}

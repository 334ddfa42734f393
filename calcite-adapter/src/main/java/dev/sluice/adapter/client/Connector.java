package dev.sluice.adapter.client;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ServiceLoader;

/**
 * Opens JDBC connections. They implement interfaces of the public API, so the API's driver finds
 * them as a service and does not depend on them in turn.
 */
public interface Connector {
  Connection open(Address address) throws SQLException;

  /** Looks beside this class, since a SQL client's threads seldom see its drivers' jars. */
  static Connector find() {
    return ServiceLoader.load(Connector.class, Connector.class.getClassLoader())
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Sluice's jar has lost META-INF/services"));
  }
}

package dev.sluice.api;

import dev.sluice.adapter.client.Address;
import dev.sluice.adapter.client.Connector;
import dev.sluice.adapter.client.Version;
import dev.sluice.adapter.session.Settings;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC driver, which {@link DriverManager} finds by itself.
 *
 * <ul>
 *   <li>{@code jdbc:sluice:DIR} opens a folder, whose files are the tables.
 *   <li>{@code jdbc:sluice:} starts without tables.
 *   <li>{@code jdbc:sluice://HOST:PORT} connects to a server.
 * </ul>
 *
 * <p>Settings are given as properties, or after the URL as in {@code jdbc:sluice:data;threads=4}.
 * The URL wins where both name one.
 */
public final class SluiceDriver implements Driver {
  static {
    try {
      DriverManager.registerDriver(new SluiceDriver());
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot register Sluice's driver", e);
    }
  }

  /** Makes a driver, for a program that does without {@link DriverManager}. */
  public SluiceDriver() {}

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    return acceptsURL(url) ? Connector.find().open(address(url, info)) : null;
  }

  @Override
  public boolean acceptsURL(@Nullable String url) {
    return url != null && url.startsWith(Address.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) {
    Map<String, String> given = address(acceptsURL(url) ? url : Address.PREFIX, info).properties();
    return Settings.NAMES.stream()
        .map(name -> new DriverPropertyInfo(name, given.get(name)))
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return Version.MAJOR;
  }

  @Override
  public int getMinorVersion() {
    return Version.MINOR;
  }

  /** False: compliance would take transactions, UPDATE and DELETE. */
  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException("Sluice does not use java.util.logging", "0A000");
  }

  private static Address address(String url, @Nullable Properties info) {
    Map<String, String> given = new HashMap<>();
    if (info != null) {
      // The first call sees the defaults, the second the values that are not strings.
      info.stringPropertyNames().forEach(name -> given.put(name, info.getProperty(name)));
      info.forEach((name, value) -> given.put(name.toString(), value.toString()));
    }
    return Address.parse(url, given);
  }
}

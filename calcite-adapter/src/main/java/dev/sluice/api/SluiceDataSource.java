package dev.sluice.api;

import dev.sluice.adapter.client.Address;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connections to one URL, for pools and frameworks that are configured with a bean. Settings go in
 * the URL; see {@link SluiceDriver}.
 */
public final class SluiceDataSource implements DataSource {
  private volatile String url = Address.PREFIX;
  private volatile @Nullable String user;
  private volatile @Nullable String password;
  private volatile @Nullable PrintWriter logWriter;
  private volatile int loginTimeout;

  /** Makes a source of connections without tables, until {@link #setUrl} is called. */
  public SluiceDataSource() {}

  /** Returns the URL that connections open. */
  public String getUrl() {
    return url;
  }

  /** Sets the URL, such as {@code jdbc:sluice:data;threads=4}. */
  public void setUrl(String url) {
    this.url = url;
  }

  /** Returns the name to give a server, if one was set. */
  public @Nullable String getUser() {
    return user;
  }

  /** Sets the name to give a server that has users. */
  public void setUser(@Nullable String user) {
    this.user = user;
  }

  /** Sets the password to give a server that has users. */
  public void setPassword(@Nullable String password) {
    this.password = password;
  }

  @Override
  public Connection getConnection() throws SQLException {
    return getConnection(user, password);
  }

  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("user", Objects.requireNonNullElse(user, ""));
    properties.setProperty("password", Objects.requireNonNullElse(password, ""));
    Connection connection = new SluiceDriver().connect(url, properties);
    if (connection == null) {
      throw new SQLException("The URL must start with " + Address.PREFIX, "08001");
    }
    return connection;
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  /** Keeps the writer, to which Sluice writes nothing. */
  @Override
  public void setLogWriter(@Nullable PrintWriter logWriter) {
    this.logWriter = logWriter;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  /** Keeps the value, which pools set; a server always gets ten seconds to answer a login. */
  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return new SluiceDriver().getParentLogger();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw new SQLException("This object is not a " + type.getName(), "22023");
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}

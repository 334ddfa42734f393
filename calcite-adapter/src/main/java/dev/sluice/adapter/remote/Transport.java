package dev.sluice.adapter.remote;

import dev.sluice.adapter.client.Address;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Posts messages to a server over HTTP or HTTPS. Any number of threads may post at once. */
final class Transport {
  /** The properties that concern the way to the server, and so are not sent to it. */
  static final Set<String> PROPERTIES =
      Set.of("user", "password", "tls", "truststore", "truststorepassword");

  /** How long a server gets to accept a connection, or to answer what takes no work. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private final String server;
  private final URL url;
  private final @Nullable String authorization;
  private final @Nullable SSLSocketFactory sockets;

  Transport(Address address) {
    Map<String, String> properties = address.properties();
    String trustStore = properties.get("trustStore");
    String login = address.user() + ":" + properties.getOrDefault("password", "");
    this.server = address.url();
    this.url = url(address, usesTls(properties.get("tls"), trustStore != null));
    this.authorization =
        address.user().isEmpty()
            ? null
            : "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8));
    this.sockets =
        trustStore == null ? null : trusting(trustStore, properties.get("trustStorePassword"));
  }

  /** The server's answer, for which it has the timeout unless that is zero. */
  byte[] post(byte[] message, Duration timeout) {
    try {
      HttpURLConnection http = open(timeout);
      // Streaming also keeps the JDK from sending a request again, which would run it twice.
      http.setFixedLengthStreamingMode(message.length);
      try (OutputStream out = http.getOutputStream()) {
        out.write(message);
      }
      if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw refusal(http.getResponseCode(), http.getErrorStream());
      }
      try (InputStream in = http.getInputStream()) {
        return in.readAllBytes();
      }
    } catch (HttpRetryException e) {
      throw refusal(e.responseCode(), null);
    } catch (IOException e) {
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT, "Cannot reach " + server + ": " + e.getMessage(), e);
    }
  }

  private HttpURLConnection open(Duration timeout) throws IOException {
    HttpURLConnection http = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    if (sockets != null && http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(sockets);
    }
    int millis = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
    int patience = (int) PATIENCE.toMillis();
    http.setConnectTimeout(millis == 0 ? patience : Math.min(millis, patience));
    http.setReadTimeout(millis);
    http.setInstanceFollowRedirects(false);
    http.setDoOutput(true);
    http.setRequestProperty("Content-Type", "application/octet-stream");
    if (authorization != null) {
      http.setRequestProperty("Authorization", authorization);
    }
    return http;
  }

  private SluiceException refusal(int status, @Nullable InputStream body) {
    String reason =
        status == HttpURLConnection.HTTP_UNAUTHORIZED
            ? "wrong user or password"
            : "HTTP status " + status;
    try (body) {
      if (body != null && status != HttpURLConnection.HTTP_UNAUTHORIZED) {
        reason += ": " + new String(body.readNBytes(200), StandardCharsets.UTF_8).strip();
      }
    } catch (IOException e) {
      reason += ": " + e.getMessage();
    }
    return new SluiceException(
        ErrorCode.CANNOT_CONNECT, server + " refused the request: " + reason);
  }

  private static boolean usesTls(@Nullable String tls, boolean hasTrustStore) {
    if (tls != null && !tls.equalsIgnoreCase("true") && !tls.equalsIgnoreCase("false")) {
      throw new SluiceException(
          ErrorCode.INVALID_SETTING, "tls must be true or false, not '" + tls + "'");
    }
    return tls == null ? hasTrustStore : Boolean.parseBoolean(tls);
  }

  private static URL url(Address address, boolean tls) {
    try {
      URI uri = new URI(address.location());
      boolean bare =
          uri.getUserInfo() == null && uri.getQuery() == null && uri.getPath().matches("/?");
      if (uri.getHost() == null || uri.getPort() < 0 || uri.getPort() > 0xFFFF || !bare) {
        throw new URISyntaxException(address.location(), "not HOST:PORT");
      }
      return new URI(
              tls ? "https" : "http",
              null,
              uri.getHost(),
              uri.getPort(),
              RemoteCall.PATH,
              null,
              null)
          .toURL();
    } catch (URISyntaxException | IOException e) {
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT, "A server's URL has the form jdbc:sluice://HOST:PORT");
    }
  }

  private static SSLSocketFactory trusting(String file, @Nullable String password) {
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(
          KeyStore.getInstance(
              Path.of(file).toFile(), password == null ? null : password.toCharArray()));
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new SluiceException(
          ErrorCode.CANNOT_CONNECT,
          "Cannot read the trust store " + file + ": " + e.getMessage(),
          e);
    }
  }
}

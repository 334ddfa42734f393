package dev.sluice.cli.server;

import dev.sluice.adapter.remote.RemoteCall;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.regex.Pattern;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;
import org.jspecify.annotations.Nullable;

/** Every HTTP request passes here: it is checked, then handed to the protocol that it speaks. */
final class Gate extends AbstractHandler {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1])(:\\d+)?");
  private static final String BASIC = "Basic ";
  private static final Reply WRONG_LOGIN =
      Reply.text(HttpStatus.UNAUTHORIZED_401, "Wrong user or password");

  /** Avatica's driver would answer 503 by trying again without a pause. */
  private static final Reply TOO_MANY_LOGINS =
      Reply.text(HttpStatus.TOO_MANY_REQUESTS_429, "Too many logins at once; try again later");

  private final ServerOptions options;
  private final @Nullable Logins logins;
  private final DriverEndpoint driver;
  private final AvaticaEndpoint avatica;

  Gate(ServerOptions options, @Nullable Logins logins, Clients clients, QueryLog log) {
    this.options = options;
    this.logins = logins;
    this.driver = new DriverEndpoint(clients, log);
    this.avatica = new AvaticaEndpoint(clients, log);
  }

  @Override
  public void handle(
      String path, Request base, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    base.setHandled(true);
    Reply reply = reply(path, request);
    if (reply.status() == HttpServletResponse.SC_UNAUTHORIZED) {
      response.setHeader("WWW-Authenticate", "Basic realm=\"Sluice\", charset=\"UTF-8\"");
    }
    if (reply.equals(WRONG_LOGIN) || reply.equals(TOO_MANY_LOGINS)) {
      // Refused clients must not use up the sockets. One without a login is about to send it.
      if (request.getHeader("Authorization") != null) {
        response.setHeader("Connection", "close");
      }
      // A client sends its whole request before it reads the answer.
      request.getInputStream().skip(ServerOptions.Limits.REQUEST_BYTES);
    }
    response.setStatus(reply.status());
    response.setContentType(reply.contentType());
    response.setContentLength(reply.body().length);
    response.getOutputStream().write(reply.body());
  }

  private Reply reply(String path, HttpServletRequest request) throws IOException {
    // A browser names the page that posts; one that rebinds its own name to 127.0.0.1 shows in
    // Host.
    if (request.getHeader("Origin") != null) {
      return Reply.text(HttpServletResponse.SC_FORBIDDEN, "Web pages may not use this server");
    }
    if (options.host().isLoopbackAddress()
        && !LOOPBACK_HOST.matcher(String.valueOf(request.getHeader("Host"))).matches()) {
      return Reply.text(
          HttpServletResponse.SC_FORBIDDEN,
          "Address this server as localhost or by its loopback address");
    }
    if (path.equals("/health")) {
      return Reply.text(HttpServletResponse.SC_OK, "ok");
    }
    if (!path.equals("/") && !path.equals(RemoteCall.PATH)) {
      return Reply.text(HttpServletResponse.SC_NOT_FOUND, "There is nothing at this path");
    }
    if (!request.getMethod().equals("POST")) {
      return Reply.text(
          HttpServletResponse.SC_METHOD_NOT_ALLOWED,
          "This is a Sluice server; POST Avatica requests to it");
    }
    if (logins == null) {
      return answer("", path, request);
    }
    String[] login = login(request.getHeader("Authorization"));
    return switch (login.length == 2 ? logins.check(login[0], login[1]) : Logins.Outcome.WRONG) {
      case RIGHT -> answer(login[0], path, request);
      case WRONG -> WRONG_LOGIN;
      case TOO_MANY -> TOO_MANY_LOGINS;
    };
  }

  private Reply answer(String user, String path, HttpServletRequest request) throws IOException {
    byte[] message = read(request);
    if (message.length > ServerOptions.Limits.REQUEST_BYTES) {
      return Reply.text(
          HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE,
          "A request may have " + ServerOptions.Limits.REQUEST_BYTES + " bytes");
    }
    return path.equals(RemoteCall.PATH)
        ? new Reply(HttpServletResponse.SC_OK, Reply.BINARY, driver.answer(user, message))
        : avatica.answer(user, request.getHeader("User-Agent"), message);
  }

  /** The body, up to a byte past the limit; or the header in which Avatica lets curl put JSON. */
  private static byte[] read(HttpServletRequest request) throws IOException {
    String inHeader = request.getHeader("request");
    return inHeader != null
        ? inHeader.getBytes(StandardCharsets.ISO_8859_1)
        : request.getInputStream().readNBytes(ServerOptions.Limits.REQUEST_BYTES + 1);
  }

  /** The name and the password in a header, or fewer parts if it has none. */
  private static String[] login(@Nullable String header) {
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return new String[0];
    }
    try {
      byte[] decoded = Base64.getDecoder().decode(header.substring(BASIC.length()).strip());
      return new String(decoded, StandardCharsets.UTF_8).split(":", 2);
    } catch (IllegalArgumentException e) {
      return new String[0];
    }
  }
}

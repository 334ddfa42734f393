package dev.sluice.cli.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.proto.Common.WireMessage;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.ProtobufTranslation;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Avatica's requests and encodes the answers, in JSON or protobuf as each request came.
 *
 * <p>A request to execute repeats its statement's signature, which may name a class, and Avatica's
 * decoders would load that class. The server knows the signature, so it is dropped undecoded.
 */
record AvaticaEndpoint(Clients clients, QueryLog log) {
  private static final ProtobufTranslation PROTOBUF = new ProtobufTranslationImpl();

  private static final ObjectMapper JSON =
      JsonService.MAPPER
          .copy()
          .registerModule(
              new SimpleModule()
                  .addSerializer(Double.class, new FloatingSerializer())
                  .addSerializer(Float.class, new FloatingSerializer()));

  /** A protobuf request starts with a tag, a length, and the name of its class. */
  private static final byte[] PROTOBUF_NAME =
      Requests.class.getName().getBytes(StandardCharsets.US_ASCII);

  /** The HTTP library of Avatica's JDBC driver, which is all that the driver tells of itself. */
  private static final String JAVA_DRIVER = "Apache-HttpClient/";

  Reply answer(String user, @Nullable String userAgent, byte[] message) throws IOException {
    int end = 2 + PROTOBUF_NAME.length;
    boolean protobuf =
        message.length > end
            && Arrays.equals(message, 2, end, PROTOBUF_NAME, 0, PROTOBUF_NAME.length);
    boolean javaDriver = userAgent != null && userAgent.startsWith(JAVA_DRIVER);
    try {
      Service service = new AvaticaService(clients, user, javaDriver);
      return encode(200, apply(service, decode(message, protobuf)), protobuf);
    } catch (RuntimeException | Error e) {
      SluiceException failure = log.forClient(e);
      // Avatica's driver reads an error only under status 500.
      return encode(
          500,
          new Service.ErrorResponse(
              List.of(),
              failure.getMessage(),
              failure instanceof Clients.Missing
                  ? Service.ErrorResponse.MISSING_CONNECTION_ERROR_CODE
                  : Service.ErrorResponse.UNKNOWN_ERROR_CODE,
              failure.code().sqlState(),
              AvaticaSeverity.ERROR,
              null),
          protobuf);
    }
  }

  /** Picks the overload by reflection: Avatica's own dispatch is open only to its handlers. */
  private static Service.Response apply(Service service, Service.Request request) {
    try {
      return (Service.Response)
          Service.class.getMethod("apply", request.getClass()).invoke(service, request);
    } catch (ReflectiveOperationException e) {
      throw SluiceException.from(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static Service.Request decode(byte[] message, boolean protobuf) {
    try {
      return protobuf ? decodeProtobuf(message) : decodeJson(message);
    } catch (IOException | RuntimeException e) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          "The request is not an Avatica request in JSON or protobuf",
          e);
    }
  }

  private static Service.Request decodeJson(byte[] message) throws IOException {
    JsonNode tree =
        JsonService.MAPPER
            .reader()
            .withoutFeatures(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .readTree(message);
    if (tree.get("statementHandle") instanceof ObjectNode handle) {
      handle.remove("signature");
    }
    tree.required("request");
    return JsonService.MAPPER.treeToValue(tree, Service.Request.class);
  }

  private static Service.Request decodeProtobuf(byte[] message) throws IOException {
    WireMessage.Builder wire = WireMessage.parseFrom(message).toBuilder();
    if (wire.getName().equals(Requests.ExecuteRequest.class.getName())) {
      Requests.ExecuteRequest.Builder execute =
          Requests.ExecuteRequest.parseFrom(wire.getWrappedMessage()).toBuilder();
      execute.getStatementHandleBuilder().clearSignature();
      wire.setWrappedMessage(execute.build().toByteString());
    }
    return PROTOBUF.parseRequest(wire.build().toByteArray());
  }

  private static Reply encode(int status, Service.Response response, boolean protobuf)
      throws IOException {
    return protobuf
        ? new Reply(status, Reply.BINARY, PROTOBUF.serializeResponse(response))
        : new Reply(status, "application/json", JSON.writeValueAsBytes(response));
  }
}

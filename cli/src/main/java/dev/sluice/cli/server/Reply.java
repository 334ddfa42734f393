package dev.sluice.cli.server;

import java.nio.charset.StandardCharsets;

/** An HTTP response. */
record Reply(int status, String contentType, byte[] body) {
  static final String BINARY = "application/octet-stream";

  static Reply text(int status, String text) {
    return new Reply(
        status, "text/plain;charset=utf-8", (text + "\n").getBytes(StandardCharsets.UTF_8));
  }
}

package dev.sluice.cli.server;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Who may connect: a file with a line {@code NAME:pbkdf2-sha256:ITERATIONS:SALT:HASH} for each. */
public final class Users {
  /** OWASP's advice for PBKDF2 with SHA-256. */
  public static final int ITERATIONS = 600_000;

  private static final String SCHEME = "pbkdf2-sha256";
  private static final int SALT_BYTES = 16;
  private static final int HASH_BYTES = 32;

  private record Hash(int iterations, byte[] salt, byte[] bytes) {
    boolean matches(String password) {
      return MessageDigest.isEqual(bytes, derive(password, salt, iterations));
    }
  }

  private final Map<String, Hash> hashes;

  private Users(Map<String, Hash> hashes) {
    this.hashes = hashes;
  }

  public static Users read(Path file) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "Cannot read the users file " + file, e);
    }
    Map<String, Hash> hashes = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!line.matches("[^:]+:" + SCHEME + ":[1-9]\\d{0,8}:[\\w-]{22}:[\\w-]{43}")) {
        throw new SluiceException(
            ErrorCode.INVALID_ARGUMENT,
            "Line %d of %s is not a user with a hashed password; make one with 'sluice password NAME'"
                .formatted(i + 1, file));
      }
      String[] parts = line.split(":");
      Base64.Decoder decoder = Base64.getUrlDecoder();
      hashes.put(
          parts[0],
          new Hash(Integer.parseInt(parts[2]), decoder.decode(parts[3]), decoder.decode(parts[4])));
    }
    if (hashes.isEmpty()) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "The users file " + file + " names no user");
    }
    return new Users(hashes);
  }

  /** The line of the file for a user. */
  public static String line(String name, String password, int iterations) {
    if (!name.matches("\\w[\\w.@-]*")) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT, "A user's name is made of letters, digits and _ . @ -");
    }
    if (password.isEmpty()) {
      throw new SluiceException(ErrorCode.INVALID_ARGUMENT, "The password is empty");
    }
    byte[] salt = new byte[SALT_BYTES];
    new SecureRandom().nextBytes(salt);
    Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
    return String.join(
        ":",
        name,
        SCHEME,
        Integer.toString(iterations),
        encoder.encodeToString(salt),
        encoder.encodeToString(derive(password, salt, iterations)));
  }

  /** Slow by design, and as slow for an unknown name as for a wrong password. */
  boolean accepts(String name, String password) {
    Hash hash = hashes.getOrDefault(name, hashes.values().iterator().next());
    return hash.matches(password) && hashes.containsKey(name);
  }

  private static byte[] derive(String password, byte[] salt, int iterations) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 8 * HASH_BYTES))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java runtime has PBKDF2", e);
    }
  }
}

package dev.sluice.adapter.client;

import dev.sluice.adapter.session.Settings;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a URL and its properties ask for.
 *
 * @param location a folder, {@code //HOST:PORT}, or empty for no folder
 * @param properties by name, whose case is ignored
 */
public record Address(String location, Map<String, String> properties) {
  public static final String PREFIX = "jdbc:sluice:";

  /** A semicolon that no {@code name=} follows is part of a folder's name or of a value. */
  private static final Pattern SEPARATOR = Pattern.compile(";(?=\\s*(\\w+\\s*=|$))");

  public Address {
    Map<String, String> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    byName.putAll(properties);
    properties = Collections.unmodifiableMap(byName);
  }

  /** Reads {@code jdbc:sluice:LOCATION;name=value;...}, whose values win over the given ones. */
  public static Address parse(String url, Map<String, String> given) {
    String[] parts = SEPARATOR.split(url.substring(PREFIX.length()), -1);
    Map<String, String> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.putAll(given);
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      if (pair.length == 2) {
        properties.put(pair[0].strip(), pair[1].strip());
      }
    }
    return new Address(parts[0], properties);
  }

  public boolean isServer() {
    return location.startsWith("//");
  }

  /** The URL without properties, which may be secret. */
  public String url() {
    return PREFIX + location;
  }

  public String user() {
    return properties.getOrDefault("user", "");
  }

  /** The engine's settings. Tools send a user and a password whether or not one is needed. */
  public Settings settings() {
    Settings settings = Settings.defaults();
    for (Map.Entry<String, String> property : properties.entrySet()) {
      String name = property.getKey();
      if (!name.equalsIgnoreCase("user") && !name.equalsIgnoreCase("password")) {
        settings = settings.with(name, property.getValue());
      }
    }
    return settings;
  }

  public @Nullable Path folder() {
    try {
      return location.isEmpty() ? null : Path.of(location);
    } catch (InvalidPathException e) {
      throw new SluiceException(ErrorCode.CANNOT_CONNECT, "Not a folder's name: " + e.getMessage());
    }
  }

  @Override
  public String toString() {
    return url();
  }
}

package dev.sluice.cluster.node;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.expr.kernel.ScalarFunction;
import dev.sluice.runtime.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Requests and replies as bytes. They are trees of Sluice's records over plain JDK values, so Java
 * serialization carries them once each record is taken apart; nothing else is let in. Tables and
 * built-in functions travel by name.
 */
public final class Wire {
  /**
   * A table as the coordinator sees it.
   *
   * @param whole whether the node is to read all of it, and not only its share
   */
  public record TableName(String name, String fingerprint, boolean whole) implements Serializable {}

  private record FunctionId(int id) implements Serializable {}

  private record Parts(Class<?> type, List<@Nullable Object> components) implements Serializable {}

  private static final ObjectInputFilter ALLOWED =
      ObjectInputFilter.Config.createFilter(
          "dev.sluice.**;java.lang.*;java.util.*;java.math.*;java.time.*;!*");

  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          Arrays.stream(components).forEach(part -> part.getAccessor().setAccessible(true));
          return components;
        }
      };

  private Wire() {}

  /** Writes a message that has no table in it. */
  public static byte[] write(Object message) {
    return write(message, table -> null);
  }

  /** Fails with UNSUPPORTED if the message has something that only this process has. */
  public static byte[] write(Object message, Function<Table, @Nullable TableName> tables) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object value) throws IOException {
            return value instanceof Table table
                ? Objects.requireNonNullElse(tables.apply(table), value)
                : takeApart(value);
          }
        }) {
      out.writeObject(message);
    } catch (NotSerializableException e) {
      throw SluiceException.unsupported("sending " + e.getMessage() + " to another node");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Reads a message that has no table in it. */
  public static Object read(byte[] message) {
    return read(
        message,
        name -> {
          throw new IllegalArgumentException("Unexpected table " + name);
        });
  }

  static Object read(byte[] message, Function<TableName, Table> tables) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(message)) {
          {
            enableResolveObject(true);
            setObjectInputFilter(ALLOWED);
          }

          @Override
          protected Object resolveObject(Object value) throws IOException {
            if (value instanceof TableName name) {
              return tables.apply(name);
            }
            if (value instanceof FunctionId function) {
              return Functions.byId(function.id());
            }
            return value instanceof Parts parts ? assemble(parts) : value;
          }
        }) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new SluiceException(
          ErrorCode.UNSUPPORTED, "All nodes must run the same version of Sluice: " + e, e);
    }
  }

  private static Object takeApart(Object value) throws IOException {
    if (value instanceof ScalarFunction function && Functions.idOf(function) >= 0) {
      return new FunctionId(Functions.idOf(function));
    }
    if (value instanceof Serializable) {
      return value;
    }
    if (value instanceof List<?> view) {
      return new ArrayList<>(view);
    }
    if (!value.getClass().isRecord()) {
      return value;
    }
    List<@Nullable Object> components = new ArrayList<>();
    try {
      for (RecordComponent component : COMPONENTS.get(value.getClass())) {
        components.add(component.getAccessor().invoke(value));
      }
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    }
    return new Parts(value.getClass(), components);
  }

  private static Object assemble(Parts parts) throws IOException {
    if (!parts.type().isRecord()) {
      throw new InvalidObjectException(parts.type() + " is not a record");
    }
    Class<?>[] types =
        Arrays.stream(COMPONENTS.get(parts.type()))
            .map(RecordComponent::getType)
            .toArray(Class[]::new);
    try {
      Constructor<?> constructor = parts.type().getDeclaredConstructor(types);
      constructor.setAccessible(true);
      return constructor.newInstance(parts.components().toArray());
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new IOException(e);
    }
  }
}

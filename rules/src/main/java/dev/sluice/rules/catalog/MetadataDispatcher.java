package dev.sluice.rules.catalog;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.CyclicMetadataException;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.DelegatingMetadataRel;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.NullSentinel;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * Routes metadata requests to Calcite's own handlers by reflection, and remembers the answers.
 * Calcite's default compiles a class for each kind of request, which costs a second at start-up;
 * its proxying alternative remembers nothing, which takes exponential time on deep plans.
 */
public final class MetadataDispatcher implements MetadataHandlerProvider {
  static final MetadataDispatcher INSTANCE = new MetadataDispatcher(List.of());

  private record Route(Method request, Class<?> nodeClass) {}

  private record Target(Object handler, Method method) {}

  private final List<Object> preferred;
  private final Map<Route, Target> targets = new ConcurrentHashMap<>();

  /** Implements every handler interface at once, so that only one class is generated. */
  private final Object proxy =
      Proxy.newProxyInstance(
          BuiltInMetadata.class.getClassLoader(),
          handlerInterfaces(),
          (self, request, arguments) -> answer(request, arguments));

  private MetadataDispatcher(List<Object> preferred) {
    this.preferred = preferred;
  }

  /** Asks an object first, whose public methods are named and typed as those of handlers are. */
  public static MetadataHandlerProvider preferring(Object handler) {
    return new MetadataDispatcher(List.of(handler));
  }

  @Override
  public <H extends MetadataHandler<?>> H handler(Class<H> handlerClass) {
    return handlerClass.cast(proxy);
  }

  private static Class<?>[] handlerInterfaces() {
    Set<Class<?>> handlers = new LinkedHashSet<>();
    for (Class<?> kind : BuiltInMetadata.class.getDeclaredClasses()) {
      for (Class<?> nested : kind.getDeclaredClasses()) {
        if (nested.isInterface() && MetadataHandler.class.isAssignableFrom(nested)) {
          handlers.add(nested);
        }
      }
    }
    return handlers.toArray(Class<?>[]::new);
  }

  /** The arguments are the node, the query, and whatever else the request takes. */
  private @Nullable Object answer(Method request, Object[] arguments) throws Throwable {
    RelNode node = (RelNode) arguments[0];
    while (node instanceof DelegatingMetadataRel wrapper) {
      node = wrapper.getMetadataDelegateRel();
    }
    RelMetadataQuery query = (RelMetadataQuery) arguments[1];
    List<Object> key = new ArrayList<>(Arrays.asList(arguments).subList(2, arguments.length));
    key.add(request);
    Object known = query.map.get(node, key);
    if (known == NullSentinel.ACTIVE) {
      throw new CyclicMetadataException();
    }
    if (known != null) {
      return known == NullSentinel.INSTANCE ? null : known;
    }
    Target target = targets.computeIfAbsent(new Route(request, node.getClass()), this::find);
    arguments[0] = node;
    query.map.put(node, key, NullSentinel.ACTIVE);
    try {
      Object result = target.method().invoke(target.handler(), arguments);
      query.map.put(node, key, NullSentinel.mask(result));
      return result;
    } catch (InvocationTargetException e) {
      query.clearCache(node);
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  @SuppressWarnings("unchecked") // Requests are declared by handler interfaces only.
  private Target find(Route route) {
    var kind = (Class<? extends MetadataHandler<?>>) route.request().getDeclaringClass();
    Target target = nearest(preferred, route);
    if (target == null) {
      target = nearest(DefaultRelMetadataProvider.INSTANCE.handlers(kind), route);
    }
    if (target == null) {
      throw new IllegalStateException("No metadata handler for " + route);
    }
    return target;
  }

  /** The overload of the request for the node's nearest class. */
  private static @Nullable Target nearest(List<?> handlers, Route route) {
    Target best = null;
    for (Object handler : handlers) {
      for (Method method : handler.getClass().getMethods()) {
        if (serves(method, route) && (best == null || isNearer(method, best.method()))) {
          best = new Target(handler, method);
        }
      }
    }
    return best;
  }

  private static boolean serves(Method method, Route route) {
    Class<?>[] taken = method.getParameterTypes();
    Class<?>[] given = route.request().getParameterTypes();
    return method.getName().equals(route.request().getName())
        && taken.length == given.length
        && taken[0].isAssignableFrom(route.nodeClass())
        && Arrays.equals(taken, 1, taken.length, given, 1, given.length);
  }

  private static boolean isNearer(Method method, Method other) {
    Class<?> node = method.getParameterTypes()[0];
    Class<?> otherNode = other.getParameterTypes()[0];
    return node != otherNode && otherNode.isAssignableFrom(node);
  }
}

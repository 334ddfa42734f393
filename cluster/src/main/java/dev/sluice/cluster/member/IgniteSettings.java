package dev.sluice.cluster.member;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.configuration.CacheConfiguration;
import org.apache.ignite.configuration.DataRegionConfiguration;
import org.apache.ignite.configuration.DataStorageConfiguration;
import org.apache.ignite.configuration.ExecutorConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.events.EventType;
import org.apache.ignite.internal.IgniteNodeAttributes;
import org.apache.ignite.lang.IgniteProductVersion;
import org.apache.ignite.logger.NullLogger;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;

/** Ignite with two ports, a fixed list of peers, and all else that listens or calls out off. */
final class IgniteSettings {
  /** A cache that stays empty: only its division into partitions is used. */
  static final String OWNERSHIP = "ownership";

  /** The threads for calls that must get through while all the others wait. */
  static final String URGENT = "urgent";

  static final long FAILURE_DETECTION_MILLIS = 5_000;

  /** Calls mostly wait for stages, so there are many threads; they are made as needed. */
  private static final int CALL_THREADS = 512;

  /** Keeps back the JVM's arguments, where a password may stand. No setting of Ignite's does. */
  private static final class Discovery extends TcpDiscoverySpi {
    @Override
    public void setNodeAttributes(Map<String, Object> attributes, IgniteProductVersion version) {
      attributes.put(IgniteNodeAttributes.ATTR_JVM_ARGS, "");
      super.setNodeAttributes(attributes, version);
    }
  }

  private IgniteSettings() {}

  static IgniteConfiguration of(Endpoint at, Path workDirectory) {
    // Ignite offers these only as system properties. A node has its JVM to itself.
    System.setProperty("IGNITE_UPDATE_NOTIFIER", "false");
    System.setProperty("IGNITE_NO_ASCII", "true");
    System.setProperty("IGNITE_QUIET", "false");
    System.setProperty("IGNITE_NO_SHUTDOWN_HOOK", "true");
    System.setProperty("IGNITE_MBEANS_DISABLED", "true");
    System.setProperty("IGNITE_PERFORMANCE_SUGGESTIONS_DISABLED", "true");

    List<String> addresses = new ArrayList<>(at.peers());
    addresses.add(at.host() + ":" + at.port());
    IgniteConfiguration settings =
        new IgniteConfiguration()
            .setIgniteInstanceName("sluice-" + at.port())
            .setConsistentId(at.host() + ":" + at.port())
            .setLocalHost(at.host())
            .setWorkDirectory(workDirectory.toString())
            .setGridLogger(new NullLogger())
            .setMetricsLogFrequency(0)
            .setPeerClassLoadingEnabled(false)
            // Without a list, all environment variables and system properties go to every peer.
            .setIncludeProperties()
            .setConnectorConfiguration(null)
            .setClientConnectorConfiguration(null)
            .setFailureDetectionTimeout(FAILURE_DETECTION_MILLIS)
            .setPublicThreadPoolSize(CALL_THREADS)
            .setExecutorConfiguration(new ExecutorConfiguration(URGENT).setSize(4))
            .setIncludeEventTypes(EventType.EVT_NODE_LEFT, EventType.EVT_NODE_FAILED)
            .setDiscoverySpi(
                new Discovery()
                    .setLocalPort(at.port())
                    .setLocalPortRange(0)
                    .setIpFinder(new TcpDiscoveryVmIpFinder().setAddresses(addresses)))
            .setCommunicationSpi(
                new TcpCommunicationSpi()
                    .setLocalPort(at.callPort())
                    .setLocalPortRange(0)
                    .setMessageQueueLimit(1024)
                    .setSelectorsCount(1))
            .setDataStorageConfiguration(
                new DataStorageConfiguration()
                    .setDefaultDataRegionConfiguration(
                        new DataRegionConfiguration().setMaxSize(64L << 20)))
            .setCacheConfiguration(
                new CacheConfiguration<>(OWNERSHIP)
                    .setAffinity(new RendezvousAffinityFunction(false, Roster.PARTITIONS)));
    NodeKeys keys = at.keys();
    if (keys != null) {
      SSLContext context = keys.context();
      settings.setSslContextFactory(() -> context);
    }
    return settings;
  }
}

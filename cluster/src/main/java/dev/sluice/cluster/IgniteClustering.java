package dev.sluice.cluster;

import dev.sluice.adapter.session.Clustering;
import dev.sluice.adapter.session.Session;
import dev.sluice.cluster.member.Endpoint;
import dev.sluice.cluster.member.NodeKeys;
import java.nio.file.Path;

/** The service by which {@code sluice serve} finds this module. */
public final class IgniteClustering implements Clustering {
  @Override
  public Runnable join(Session session, Options options) {
    Path keystore = options.keystore();
    NodeKeys keys =
        keystore == null ? null : NodeKeys.read(keystore, options.password().toCharArray());
    Endpoint at = new Endpoint(options.host(), options.port(), options.peers(), keys);
    return new ClusterNode(session, at)::close;
  }
}

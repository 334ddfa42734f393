package dev.sluice.cluster.member;

import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * A node's key and the certificates that it trusts, from one PKCS12 file. Every connection between
 * nodes is TLS with a certificate at both ends.
 */
public final class NodeKeys {
  /** The name that every node's certificate must be made out to. */
  public static final String NAME = "sluice-cluster";

  private final SSLContext context;
  private final String privateKey;
  private final String certificates;
  private final String trusted;

  private NodeKeys(KeyStore store, char[] password) throws GeneralSecurityException {
    String alias = null;
    List<Certificate> all = new ArrayList<>();
    for (String name : Collections.list(store.aliases())) {
      alias = store.isKeyEntry(name) ? name : alias;
      all.add(store.getCertificate(name));
    }
    if (alias == null) {
      throw new GeneralSecurityException("it has no private key");
    }
    X509Certificate own = (X509Certificate) store.getCertificate(alias);
    if (!own.getSubjectX500Principal().getName().contains("CN=" + NAME)) {
      throw new GeneralSecurityException("its certificate must have CN=" + NAME);
    }
    privateKey = pem("PRIVATE KEY", store.getKey(alias, password).getEncoded());
    certificates = pem(List.of(store.getCertificateChain(alias)));
    trusted = pem(all);

    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
  }

  public static NodeKeys read(Path file, char[] password) {
    try {
      return new NodeKeys(KeyStore.getInstance(file.toFile(), password), password);
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new SluiceException(
          ErrorCode.INVALID_SETTING,
          "Cannot use the cluster keystore " + file + ": " + e.getMessage(),
          e);
    }
  }

  SSLContext context() {
    return context;
  }

  public InputStream privateKey() {
    return stream(privateKey);
  }

  public InputStream certificates() {
    return stream(certificates);
  }

  public InputStream trusted() {
    return stream(trusted);
  }

  private static InputStream stream(String pem) {
    return new ByteArrayInputStream(pem.getBytes(StandardCharsets.US_ASCII));
  }

  private static String pem(List<Certificate> certificates) throws CertificateEncodingException {
    StringBuilder text = new StringBuilder();
    for (Certificate certificate : certificates) {
      text.append(pem("CERTIFICATE", certificate.getEncoded()));
    }
    return text.toString();
  }

  private static String pem(String kind, byte[] encoded) {
    String body = Base64.getMimeEncoder().encodeToString(encoded);
    return "-----BEGIN " + kind + "-----\n" + body + "\n-----END " + kind + "-----\n";
  }
}

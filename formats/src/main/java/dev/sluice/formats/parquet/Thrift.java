package dev.sluice.formats.parquet;

import dev.sluice.formats.decode.MalformedException;
import dev.sluice.runtime.error.SluiceException;
import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Reads Parquet's metadata. Unlike the library's own entry points, it bounds each allocation. */
final class Thrift {
  private Thrift() {}

  /** Fills a structure from a stream that has at most {@code available} bytes. */
  static <T extends TBase<?, ?>> T read(T structure, InputStream in, long available, String what) {
    try {
      structure.read(new TCompactProtocol(new TIOStreamTransport(in), available, available));
      return structure;
    } catch (SluiceException e) {
      throw e;
    } catch (TException | RuntimeException | StackOverflowError e) {
      throw new MalformedException(what + " is damaged", e);
    }
  }
}

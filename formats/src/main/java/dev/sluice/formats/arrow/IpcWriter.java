package dev.sluice.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.sluice.formats.encode.ByteSink;
import dev.sluice.formats.encode.Compression;
import dev.sluice.formats.encode.CountingStream;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.runtime.vector.Batch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.BodyCompressionMethod;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowBuffer;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.ipc.message.FBSerializables;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Writes Arrow IPC, a record batch for each batch. The stream format is a series of messages; the
 * file format puts magic bytes before them and an index after them.
 */
public final class IpcWriter implements BatchWriter {
  /** What Arrow's own writers choose. */
  public static final int GROUP_ROWS = 64 * 1024;

  private final CountingStream out;
  private final Schema schema;
  private final boolean stream;
  private final boolean zstd;
  private final ArrayEncoder encoder = new ArrayEncoder();
  private final ByteSink body = new ByteSink();
  private final List<ArrowBlock> blocks = new ArrayList<>();

  public IpcWriter(OutputStream out, Schema schema, boolean stream, boolean zstd)
      throws IOException {
    this.out = new CountingStream(out);
    this.schema = schema;
    this.stream = stream;
    this.zstd = zstd;
    if (!stream) {
      this.out.writeAscii(IpcMessage.MAGIC + "\0\0");
    }
    FlatBufferBuilder builder = new FlatBufferBuilder();
    writeMetadata(builder, MessageHeader.Schema, schema.getSchema(builder));
  }

  /** The message that starts a stream of this schema. */
  public static byte[] schemaMessage(Schema schema) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new IpcWriter(bytes, schema, true, false).out.flush();
    return bytes.toByteArray();
  }

  @Override
  public void write(Batch batch) throws IOException {
    List<ArrowFieldNode> nodes = new ArrayList<>();
    List<ArrowBuffer> buffers = new ArrayList<>();
    body.clear();
    for (int c = 0; c < batch.width(); c++) {
      for (ByteSink buffer : encoder.encode(batch.column(c), batch.rows())) {
        buffers.add(append(buffer));
      }
      nodes.add(new ArrowFieldNode(batch.rows(), encoder.nullCount()));
    }
    FlatBufferBuilder builder = new FlatBufferBuilder();
    long start = out.position();
    writeMetadata(builder, MessageHeader.RecordBatch, describe(builder, batch, nodes, buffers));
    blocks.add(new ArrowBlock(start, (int) (out.position() - start), body.size()));
    body.writeTo(out);
  }

  @Override
  public void finish() throws IOException {
    out.writeInt(IpcMessage.CONTINUATION);
    out.writeInt(0);
    if (!stream) {
      FlatBufferBuilder builder = new FlatBufferBuilder();
      builder.finish(new ArrowFooter(schema, List.of(), blocks).writeTo(builder));
      byte[] footer = builder.sizedByteArray();
      out.write(footer);
      out.writeInt(footer.length);
      out.writeAscii(IpcMessage.MAGIC);
    }
  }

  private ArrowBuffer append(ByteSink buffer) throws IOException {
    int start = body.size();
    if (zstd && buffer.size() > 0) {
      byte[] compressed = Compression.ZSTD.compress(buffer);
      body.put(buffer.size(), 8);
      body.put(compressed, 0, compressed.length);
    } else {
      body.put(buffer.array(), 0, buffer.size());
    }
    ArrowBuffer place = new ArrowBuffer(start, body.size() - start);
    body.put(0, padding(body.size()));
    return place;
  }

  private int describe(
      FlatBufferBuilder builder,
      Batch batch,
      List<ArrowFieldNode> nodes,
      List<ArrowBuffer> places) {
    RecordBatch.startNodesVector(builder, nodes.size());
    int nodesAt = FBSerializables.writeAllStructsToVector(builder, nodes);
    RecordBatch.startBuffersVector(builder, places.size());
    int buffersAt = FBSerializables.writeAllStructsToVector(builder, places);
    int compressionAt =
        zstd
            ? BodyCompression.createBodyCompression(
                builder, CompressionType.ZSTD, BodyCompressionMethod.BUFFER)
            : 0;
    return RecordBatch.createRecordBatch(
        builder, batch.rows(), nodesAt, buffersAt, compressionAt, 0);
  }

  private void writeMetadata(FlatBufferBuilder builder, byte kind, int header) throws IOException {
    builder.finish(
        Message.createMessage(builder, MetadataVersion.V5, kind, header, body.size(), 0));
    byte[] metadata = builder.sizedByteArray();
    int length = metadata.length + padding(metadata.length);
    out.writeInt(IpcMessage.CONTINUATION);
    out.writeInt(length);
    out.write(Arrays.copyOf(metadata, length));
  }

  private static int padding(int length) {
    return -length & 7;
  }
}

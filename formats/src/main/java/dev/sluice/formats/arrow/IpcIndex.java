package dev.sluice.formats.arrow;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Codec;
import dev.sluice.formats.decode.MalformedException;
import dev.sluice.formats.file.InputFile;
import dev.sluice.runtime.error.SluiceException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/** Reads all the metadata of an IPC file or stream, to learn where each buffer lies. */
final class IpcIndex {
  /** No file has batches this long, and below it no product with a width can overflow. */
  private static final long MOST_ROWS = 1L << 32;

  private final InputFile file;
  private final List<IpcField> fields;
  private final Map<Long, List<StoredBatch.Array>> dictionaries = new HashMap<>();
  private final List<StoredBatch> batches = new ArrayList<>();

  IpcIndex(InputFile file) {
    this.file = file;
    try {
      if (hasMagicAt(0)) {
        Footer footer = footer();
        this.fields = IpcField.of(footer.schema(), file.size());
        readBlocks(footer);
      } else {
        IpcMessage first = IpcMessage.read(file, 0);
        if (first == null || first.metadata().headerType() != MessageHeader.Schema) {
          throw new MalformedException("it is not an Arrow file or stream");
        }
        this.fields = IpcField.of((Schema) first.metadata().header(new Schema()), file.size());
        readStream(first.end());
      }
    } catch (SluiceException | MalformedException e) {
      throw e;
    } catch (RuntimeException e) {
      // FlatBuffers checks nothing, so a false offset shows as any exception of its ByteBuffer.
      throw new MalformedException("its metadata is damaged", e);
    }
  }

  List<ArrowColumn> columns() {
    return fields.stream().map(IpcField::column).toList();
  }

  List<StoredBatch> batches() {
    return batches;
  }

  private boolean hasMagicAt(long position) {
    byte[] magic = IpcMessage.MAGIC.getBytes(StandardCharsets.US_ASCII);
    return Arrays.equals(file.read(position, magic.length), magic);
  }

  private Footer footer() {
    long magic = file.size() - IpcMessage.MAGIC.length();
    require(hasMagicAt(magic), "it is cut short");
    int length = IpcMessage.readInt(file, magic - 4);
    return Footer.getRootAsFooter(ByteBuffer.wrap(file.read(magic - 4 - length, length)));
  }

  private void readBlocks(Footer footer) {
    for (int i = 0; i < footer.dictionariesLength(); i++) {
      readBlock(footer.dictionaries(i));
    }
    for (int i = 0; i < footer.recordBatchesLength(); i++) {
      readBlock(footer.recordBatches(i));
    }
  }

  private void readBlock(Block block) {
    add(Objects.requireNonNull(IpcMessage.read(file, block.offset())));
  }

  private void readStream(long start) {
    for (IpcMessage m = IpcMessage.read(file, start);
        m != null;
        m = IpcMessage.read(file, m.end())) {
      add(m);
    }
  }

  private void add(IpcMessage message) {
    byte kind = message.metadata().headerType();
    if (kind == MessageHeader.DictionaryBatch) {
      addDictionary(message, (DictionaryBatch) message.metadata().header(new DictionaryBatch()));
      return;
    }
    require(kind == MessageHeader.RecordBatch, "it has a message of an unknown kind");
    RecordBatch batch = (RecordBatch) message.metadata().header(new RecordBatch());
    List<StoredBatch.Array> arrays = arrays(message, batch, fields.stream().map(IpcField::extent));
    List<List<StoredBatch.Array>> entries =
        fields.stream().map(f -> dictionaries.getOrDefault(f.dictionary(), List.of())).toList();
    batches.add(new StoredBatch(batch.length(), arrays, entries, batch.compression() != null));
  }

  /** In a stream, a dictionary may grow or be replaced between batches. */
  private void addDictionary(IpcMessage message, DictionaryBatch update) {
    Long id = update.id();
    boolean used =
        fields.stream().anyMatch(f -> id.equals(f.dictionary()) && f.column().isReadable());
    if (used) {
      List<StoredBatch.Array> parts =
          new ArrayList<>(update.isDelta() ? dictionaries.getOrDefault(id, List.of()) : List.of());
      RecordBatch data = update.data();
      IpcField.Extent all = new IpcField.Extent(1, data.buffersLength(), 0);
      parts.addAll(arrays(message, data, Stream.of(all)));
      dictionaries.put(id, parts);
    }
  }

  /** A batch lists the nodes and buffers of all columns, nested ones included, in one row. */
  private List<StoredBatch.Array> arrays(
      IpcMessage message, RecordBatch batch, Stream<IpcField.Extent> extents) {
    require(batch.length() >= 0 && batch.length() < MOST_ROWS, "a row count is impossible");
    List<StoredBatch.Array> arrays = new ArrayList<>();
    int node = 0;
    int buffer = 0;
    int view = 0;
    for (IpcField.Extent extent : extents.toList()) {
      long end = (long) buffer + extent.buffers();
      for (int v = 0; v < extent.views(); v++) {
        end += batch.variadicBufferCounts(view++);
      }
      require(node < batch.nodesLength() && end <= batch.buffersLength(), "a batch lacks columns");
      FieldNode counts = batch.nodes(node);
      require(counts.length() == batch.length(), "its row counts disagree");
      List<StoredBatch.Buffer> buffers = new ArrayList<>();
      for (; buffer < end; buffer++) {
        buffers.add(locate(message, batch.buffers(buffer), batch.compression()));
      }
      arrays.add(new StoredBatch.Array(counts.length(), counts.nullCount() != 0, buffers));
      node += extent.nodes();
    }
    require(buffer == batch.buffersLength(), "a batch does not match the schema");
    return arrays;
  }

  private static StoredBatch.Buffer locate(
      IpcMessage message, Buffer buffer, @Nullable BodyCompression compression) {
    long offset = buffer.offset();
    long length = buffer.length();
    require(
        offset >= 0 && length >= 0 && length <= message.metadata().bodyLength() - offset,
        "a buffer lies outside its batch");
    Codec codec = Codec.NONE;
    if (compression != null && length > 0) {
      codec = compression.codec() == CompressionType.ZSTD ? Codec.ZSTD : Codec.LZ4_FRAME;
    }
    return new StoredBatch.InFile(message.body() + offset, length, codec);
  }
}

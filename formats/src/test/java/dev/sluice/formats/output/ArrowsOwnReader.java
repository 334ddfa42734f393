package dev.sluice.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.SeekableReadChannel;
import org.apache.arrow.vector.ipc.message.MessageChannelReader;
import org.apache.arrow.vector.util.ValueVectorUtility;

/** Runs Arrow's IPC readers without the JVM flag that they otherwise need. */
final class ArrowsOwnReader {
  private ArrowsOwnReader() {}

  static void read(Path file, Consumer<VectorSchemaRoot> consumer) throws IOException {
    var codecs = CommonsCompressionFactory.INSTANCE;
    try (BufferAllocator allocator = new RootAllocator();
        SeekableReadChannel in = throughArrays(Files.newByteChannel(file));
        ArrowReader reader =
            new ArrowStreamReader(new MessageChannelReader(in, allocator), allocator, codecs)) {
      if (!file.toString().endsWith(".arrows")) {
        // The file reader cannot load batches without the flag, so it only checks the footer.
        ArrowFileReader index = new ArrowFileReader(in, allocator);
        assertThat(index.getRecordBlocks()).isNotEmpty();
        index.close(false);
        in.setPosition(8);
      }
      while (reader.loadNextBatch()) {
        ValueVectorUtility.validateFull(reader.getVectorSchemaRoot());
        consumer.accept(reader.getVectorSchemaRoot());
      }
    }
  }

  private static SeekableReadChannel throughArrays(SeekableByteChannel channel) {
    return new SeekableReadChannel(channel) {
      @Override
      public long readFully(ArrowBuf buffer, long length) throws IOException {
        byte[] bytes = new byte[Math.toIntExact(length)];
        int count = readFully(ByteBuffer.wrap(bytes));
        buffer.writeBytes(bytes);
        return count;
      }
    };
  }
}

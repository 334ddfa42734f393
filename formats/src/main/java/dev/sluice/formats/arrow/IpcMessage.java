package dev.sluice.formats.arrow;

import dev.sluice.formats.file.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.arrow.flatbuf.Message;
import org.jspecify.annotations.Nullable;

/**
 * A message of an IPC file or stream: its metadata, read, and the place of its body, unread.
 *
 * @param body the position of the body in the file
 */
record IpcMessage(Message metadata, long body) {
  static final String MAGIC = "ARROW1";

  /** Stands before the length of the metadata, except in files older than Arrow 0.15. */
  static final int CONTINUATION = -1;

  /** The message at a position, or null if a stream ends there. */
  static @Nullable IpcMessage read(InputFile file, long position) {
    if (position == file.size()) {
      return null;
    }
    long at = position;
    int length = readInt(file, at);
    if (length == CONTINUATION) {
      at += 4;
      length = readInt(file, at);
    }
    if (length == 0) {
      return null;
    }
    Message metadata = Message.getRootAsMessage(ByteBuffer.wrap(file.read(at + 4, length)));
    IpcMessage message = new IpcMessage(metadata, at + 4 + length);
    file.checkRange(message.body, metadata.bodyLength());
    return message;
  }

  static int readInt(InputFile file, long position) {
    return ByteBuffer.wrap(file.read(position, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt();
  }

  long end() {
    return body + metadata.bodyLength();
  }
}

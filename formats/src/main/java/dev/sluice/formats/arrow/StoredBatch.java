package dev.sluice.formats.arrow;

import dev.sluice.formats.decode.Codec;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;

/**
 * Says where the buffers of a record batch are, without holding a copy of them.
 *
 * @param arrays one for each column
 * @param dictionaries for each column, the arrays that together are its dictionary, if it has one
 * @param compressed if so, reading any of its rows costs as much as reading all
 */
record StoredBatch(
    long rows, List<Array> arrays, List<List<Array>> dictionaries, boolean compressed) {

  /** The values of one column. */
  record Array(long length, boolean hasNulls, List<Buffer> buffers) {}

  /** Where some bytes are. */
  sealed interface Buffer {}

  /** In an application's memory. */
  record InMemory(ArrowBuf bytes) implements Buffer {}

  /** In the table's file. If compressed, they start with their expanded size. */
  record InFile(long position, long length, Codec codec) implements Buffer {}
}

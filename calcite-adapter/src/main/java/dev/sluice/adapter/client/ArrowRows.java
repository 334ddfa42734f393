package dev.sluice.adapter.client;

import dev.sluice.formats.arrow.ArrowExport;
import dev.sluice.runtime.vector.Batch;
import java.io.IOException;
import java.sql.SQLException;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Schema;

/** A query's rows as Arrow batches. */
public final class ArrowRows extends ArrowReader {
  private final Cursor cursor;

  private ArrowRows(Cursor cursor, BufferAllocator allocator) {
    super(allocator);
    this.cursor = cursor;
  }

  /** Gives the base type, so that verifying the caller loads none of Arrow's readers. */
  public static ArrowReader of(Cursor cursor, BufferAllocator allocator) {
    return new ArrowRows(cursor, allocator);
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    VectorSchemaRoot root = getVectorSchemaRoot();
    try {

      return SqlErrors.call(() -> cursor.next(Integer.MAX_VALUE, batch -> fill(root, batch)))
          != null;
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Nothing is read from a stream of bytes. */
  @Override
  public long bytesRead() {
    return 0;
  }

  @Override
  protected Schema readSchema() {
    return ArrowExport.schema(cursor.columns());
  }

  @Override
  protected void closeReadSource() {
    cursor.close();
  }

  private static VectorSchemaRoot fill(VectorSchemaRoot root, Batch batch) {
    ArrowExport.fill(batch, root);
    return root;
  }
}

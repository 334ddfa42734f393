package dev.sluice.formats.parquet;

import dev.sluice.formats.arrow.ArrowExport;
import dev.sluice.formats.arrow.IpcWriter;
import dev.sluice.formats.encode.Compression;
import dev.sluice.formats.encode.CountingStream;
import dev.sluice.formats.file.BatchWriter;
import dev.sluice.formats.file.StoredInterval;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Field;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;

/** Writes a Parquet file in which each batch is a row group. */
public final class ParquetWriter implements BatchWriter {
  /** Enough to compress well, and few enough that a file has a part for every worker. */
  public static final int GROUP_ROWS = 128 * 1024;

  private final CountingStream out;
  private final Compression compression;
  private final List<StoredType> columns;
  private final List<KeyValue> notes = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();

  public ParquetWriter(
      OutputStream out,
      List<Field> fields,
      Map<String, StoredInterval> intervals,
      Compression compression)
      throws IOException {
    this.out = new CountingStream(out);
    this.compression = compression;
    this.columns = fields.stream().map(StoredType::of).toList();
    intervals.forEach(
        (name, way) -> notes.add(new KeyValue(Footer.intervalKey(name)).setValue(way.name())));
    if (!intervals.isEmpty()) {
      // Parquet has no durations. Arrow's readers learn of them from a schema of their own.
      byte[] schema = IpcWriter.schemaMessage(ArrowExport.schema(fields));
      notes.add(new KeyValue("ARROW:schema").setValue(Base64.getEncoder().encodeToString(schema)));
    }
    this.out.writeAscii(Footer.MAGIC);
  }

  @Override
  public void write(Batch batch) throws IOException {
    List<ColumnChunk> chunks = new ArrayList<>();
    long bytes = 0;
    for (int c = 0; c < columns.size(); c++) {
      ColumnMetaData chunk =
          new ChunkWriter(out, compression, columns.get(c), batch.column(c), batch.rows()).write();
      chunks.add(new ColumnChunk(0).setMeta_data(chunk));
      bytes += chunk.total_uncompressed_size;
    }
    groups.add(new RowGroup(chunks, bytes, batch.rows()));
  }

  @Override
  public void finish() throws IOException {
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(columns.size()));
    columns.forEach(column -> schema.add(column.element()));
    long rows = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    FileMetaData footer =
        new FileMetaData(1, schema, rows, groups)
            .setCreated_by(Footer.WRITER + "version 0.1.0 (build 0)")
            .setColumn_orders(
                Collections.nCopies(
                    columns.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())));
    notes.forEach(footer::addToKey_value_metadata);
    long start = out.position();
    Util.writeFileMetaData(footer, out);
    out.writeInt(Math.toIntExact(out.position() - start));
    out.writeAscii(Footer.MAGIC);
  }
}

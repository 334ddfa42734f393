package dev.sluice.formats.parquet;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.formats.decode.Codec;
import dev.sluice.formats.decode.Conversion;
import dev.sluice.formats.decode.IntegerConversion;
import dev.sluice.runtime.table.ValueRange;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.jspecify.annotations.Nullable;

/**
 * Where one column of one row group lies.
 *
 * @param start the position of its first page
 * @param expandedBytes what its pages are said to hold; good only for sizing buffers
 */
record Chunk(
    ParquetColumn column, long start, long expandedBytes, Codec codec, @Nullable ValueRange range) {

  static Chunk of(ParquetColumn column, ColumnChunk chunk, long rows) {
    require(!chunk.isSetCrypto_metadata(), "encrypted Parquet files are not supported");
    require(!chunk.isSetFile_path() || chunk.file_path.isEmpty(), "its data lies in other files");
    require(chunk.isSetMeta_data(), "a column has no metadata");
    ColumnMetaData metadata = chunk.meta_data;
    require(metadata.num_values == rows, "its row counts disagree");
    require(metadata.type == column.element().type, "its column types disagree");
    // Some writers say 0 when they mean that there is no dictionary, or no data page.
    long dictionary = metadata.dictionary_page_offset;
    long data = metadata.data_page_offset;
    long start = dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data;
    return new Chunk(
        column,
        start,
        Math.max(0, metadata.total_uncompressed_size),
        codec(metadata.codec),
        ChunkStatistics.range(column, metadata));
  }

  /** The column's conversion, which also holds values to the range that the planner was told. */
  Conversion conversion() {
    Conversion conversion = column.decoding().conversion();
    return range != null && conversion instanceof IntegerConversion integers
        ? integers.within(range)
        : conversion;
  }

  private static Codec codec(CompressionCodec codec) {
    return switch (codec) {
      case UNCOMPRESSED -> Codec.NONE;
      case SNAPPY -> Codec.SNAPPY;
      case GZIP -> Codec.GZIP;
      case LZO -> Codec.LZO_HADOOP;
      case BROTLI -> Codec.BROTLI;
      case LZ4 -> Codec.LZ4_HADOOP;
      case ZSTD -> Codec.ZSTD;
      case LZ4_RAW -> Codec.LZ4_BLOCK;
    };
  }
}

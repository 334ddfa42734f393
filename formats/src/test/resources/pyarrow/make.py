"""Writes the files of this folder with Arrow's C++ library: python make.py (needs pyarrow).

Each column repeats a few values; PyArrowFilesTest lists the same ones.
"""
from decimal import Decimal as D

import pyarrow as pa
import pyarrow.ipc as ipc
import pyarrow.parquet as pq

ROWS = 300
TEXTS = ["", "short", None, "exactly8", "exactly8 and then Zo\u00eb \U0001F600", "exactly"]
COLUMNS = {
    "flag": (pa.bool_(), [True, None, False, False]),
    "i8": (pa.int8(), [-128, 127, None]),
    "i16": (pa.int16(), [-32768, None, 32767]),
    "i32": (pa.int32(), [-2**31, 2**31 - 1, 0, None, 5]),
    "i64": (pa.int64(), [-2**63, 2**63 - 1, 1, None, -7]),
    "u8": (pa.uint8(), [255, 0]),
    "u16": (pa.uint16(), [65535, 1]),
    "u32": (pa.uint32(), [2**32 - 1, 1, None]),
    "u64": (pa.uint64(), [2**64 - 1, 2**62, 3, None]),
    "half": (pa.float16(), [1.5, -65504.0, 2.0**-24, None]),
    "f32": (pa.float32(), [0.1, float("nan"), None]),
    "f64": (pa.float64(), [-0.0, 1e300, None, float("-inf")]),
    "d4": (pa.decimal128(4, 2), [D("-99.99"), D("0.01"), None]),
    "d18": (pa.decimal128(18, 0), [D(1 - 10**18), None, D(128)]),
    "d38": (pa.decimal256(38, 0), [D(1 - 10**38), D(2**63), D(-1), None]),
    "text": (pa.string(), TEXTS),
    "large": (pa.large_string(), TEXTS),
    "view": (pa.string_view(), TEXTS),
    "bytes": (pa.binary(), [b"\xff\x00", None, b""]),
    "fixed": (pa.binary(3), [b"abc", b"abd", None]),
    "day": (pa.date32(), [-1, 19783, None]),
    "day64": (pa.date64(), [-86400000, None]),
    "millis": (pa.time32("ms"), [86399999, None]),
    "nanos": (pa.time64("ns"), [1999, None]),
    "stamp": (pa.timestamp("ns"), [-1, 1709251200123456789, None]),
    "zoned": (pa.timestamp("ms", "Europe/Oslo"), [1709251200123, None]),
    "nothing": (pa.null(), [None]),
    "list": (pa.list_(pa.string_view()), [["a list of long texts"], None, []]),
    "struct": (pa.struct({"x": pa.int8(), "y": pa.map_(pa.int8(), pa.int8())}), [{"x": 1}]),
}
arrays = {name: pa.array([values[row % len(values)] for row in range(ROWS)], kind)
          for name, (kind, values) in COLUMNS.items()}
arrays["coded"] = arrays["text"].dictionary_encode()
arrays["square"] = pa.array([row * row for row in range(ROWS)])
table = pa.table(arrays)
table = table.cast(table.schema.set(len(arrays) - 1, pa.field("square", pa.int64(), False)))


def parquet(name, source=table, **options):
    pq.write_table(source, name + ".parquet", store_schema=False, **options)


def encodings(**groups):
    return {column: encoding for encoding, columns in groups.items() for column in columns.split()}


parquet("dictionary_snappy", row_group_size=200)
parquet("plain_none", use_dictionary=False, compression="none")
parquet("small_pages_lz4", compression="lz4", max_rows_per_page=70, write_page_checksum=True,
        dictionary_pagesize_limit=100, write_batch_size=35, store_decimal_as_integer=True)
parquet("delta_v2_none", use_dictionary=False, compression="none", data_page_version="2.0",
        column_encoding=encodings(DELTA_BINARY_PACKED="i8 i32 i64 u32 u64 day stamp square",
                                  DELTA_BYTE_ARRAY="text fixed d38", RLE="flag",
                                  DELTA_LENGTH_BYTE_ARRAY="large bytes"))
parquet("split_v2_brotli", use_dictionary=False, compression="brotli", data_page_version="2.0",
        column_encoding=encodings(BYTE_STREAM_SPLIT="i32 i64 half f32 f64 d18 fixed square"))
parquet("int96_gzip", table.select(["stamp"]), compression="gzip",
        use_deprecated_int96_timestamps=True)


def arrow(name, new, **options):
    with new(name, table.schema, options=ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=203)


arrow("lz4.arrow", ipc.new_file, compression="lz4")
arrow("zstd.arrows", ipc.new_stream, compression="zstd")
arrow("legacy.arrows", ipc.new_stream, use_legacy_format=True)

# A dictionary that grows, is replaced, and then holds a NULL.
steps = [([0, 1], ["a", "b"]), ([2, 0], ["a", "b", "c"]), ([1, None, 0], ["z", None])]
batches = [pa.record_batch({"c": pa.DictionaryArray.from_arrays(pa.array(i, pa.uint8()), d)})
           for i, d in steps]
with ipc.new_stream("changing_dictionary.arrows", batches[0].schema,
                    options=ipc.IpcWriteOptions(emit_dictionary_deltas=True)) as writer:
    for batch in batches:
        writer.write_batch(batch)

# Decimals of 32 and 64 bits, also inside a list, and a column without a name.
narrow = pa.table({
    "d32": pa.array([D("-9999999.99"), None, D("0.01")], pa.decimal32(9, 2)),
    "list": pa.array([[D(1)], None, []], pa.list_(pa.decimal32(3, 0))),
    "d64": pa.array([D(1 - 10**18), D(10**18 - 1), None], pa.decimal64(18, 0)),
    "": pa.array([1, 2, 3])})
with ipc.new_file("narrow_decimals.arrow", narrow.schema) as writer:
    writer.write_table(narrow)

# What an empty data frame becomes.
parquet("no_columns", pa.table({}))
with ipc.new_file("no_columns.arrow", pa.schema([])) as writer:
    pass

# More rows than a part has, in LZ4 blocks that refer back to each other.
long_table = pa.table({"n": [row % 100 for row in range(140_000)]})
with ipc.new_file("long.arrow", long_table.schema,
                  options=ipc.IpcWriteOptions(compression="lz4")) as writer:
    writer.write_table(long_table)

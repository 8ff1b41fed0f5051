"""Writes the Parquet files of ForeignParquetTests. Needs pyarrow and fastparquet."""
import datetime
import struct

import fastparquet
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

# Row i is missing if 7 divides i. The booleans have long runs, and then a stretch without any.
rows = np.arange(100)
missing = rows % 7 == 0
flags = np.where(rows < 60, rows >= 30, rows % 3 == 0)
columns = {
    "flag": pa.array(flags, mask=missing),
    "required": pa.array(flags),
    "half": pa.array((rows / 4).astype("f2"), mask=missing),
    "bytes": pa.array([str(i / 4).encode() for i in rows], pa.binary(), mask=missing),
    "comma": pa.array(["NA" if i % 7 == 0 else f"{i / 4:.3f}".replace(".", ",") for i in rows]),
    "doubtful": pa.array(["1,250"] * 100),
    "day": pa.array([datetime.date(2020, 1, 1)] * 100),
    "clock": pa.array([datetime.time(1, 2)] * 100, pa.time32("ms")),
    "list": pa.array([[1.0]] * 100),
}
schema = pa.schema([pa.field(name, column.type, nullable=name != "required") for name, column in columns.items()])
table = pa.table(columns, schema=schema)
small = dict(row_group_size=64, data_page_size=1, write_batch_size=40, write_statistics=False, store_schema=False)
pq.write_table(table, "version-1.parquet", data_page_version="1.0", write_page_checksum=True, **small)
pq.write_table(table, "version-2.parquet", data_page_version="2.0", compression="zstd", **small)
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pq.write_table(table.select(["flag", "required"]), f"runs-{codec}.parquet", compression=codec,
                   use_dictionary=False, column_encoding="RLE", store_schema=False)

# Both have the codec LZ4. Hadoop puts two lengths before each block, and fastparquet does not.
frame = pd.DataFrame({"half": np.where(missing, np.nan, rows / 4)})
fastparquet.write("bare-lz4.parquet", frame, compression="LZ4")
bare = fastparquet.compression.compressions["LZ4"]
fastparquet.compression.compressions["LZ4"] = (
    lambda data, **_: struct.pack(">II", len(data), len(bare(data))) + bytes(bare(data)))
fastparquet.write("hadoop-lz4.parquet", frame, compression="LZ4")

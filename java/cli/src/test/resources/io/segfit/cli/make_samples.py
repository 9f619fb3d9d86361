"""Writes the binary samples beside it, with the programs that it imports and zstd. The tests do not run it."""
import subprocess

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import tifffile
from PIL import Image

x = np.arange(30)
y = 10.0 * np.minimum(np.minimum(x, 5), 25 - x)
long = pa.table({"id": ["a"] * 30 + ["b"] * 30, "x": np.tile(x, 2), "y": np.r_[y, 2 * y]})
bare = {"store_schema": False, "write_statistics": False}
for codec in "snappy", "gzip", "brotli", "lz4":
    pq.write_table(long, f"{codec}.parquet", compression=codec, row_group_size=40, **bare)
encodings = {"id": "DELTA_BYTE_ARRAY", "x": "DELTA_BINARY_PACKED", "y": "BYTE_STREAM_SPLIT"}
pq.write_table(long, "deltas.parquet", compression="none", data_page_version="2.0", use_dictionary=False,
               column_encoding=encodings, **bare)
lists = pa.table({"id": ["a", "b"], "x": [[*x, 30], x], "y": [[*y, None], 2 * y], "tags": [["t"], None]})
pq.write_table(lists, "lists.parquet", compression="zstd", data_page_size=64, write_batch_size=8, **bare)

np.save("rows.npy", np.asfortranarray([y, 2 * y], dtype=">f4"))
np.save("records.npy", np.array(list(zip(*long.to_pydict().values())), dtype="U1,i2,f8").astype(
    [("id", "U1"), ("x", "i2"), ("y", "f8")]))

patch = np.zeros((40, 16))
patch[4:35, 4:12] = 4 * np.minimum(np.minimum(np.arange(31), 5), 30 - np.arange(31))[:, None] + 4
paper = Image.fromarray((255 - 10 * patch).astype("u1"))
tags = Image.Exif()
tags[274] = 6
paper.transpose(Image.ROTATE_90).save("turned.jpg", exif=tags, quality=100)
paper.convert("CMYK").save("inks.jpg", quality=100)
deep = Image.fromarray((2000 * patch).astype("u2"))
deep.save("pages.tif", save_all=True, append_images=[deep], compression="tiff_adobe_deflate", tiffinfo={317: 2})
Image.fromarray(np.where(patch > 0, patch, np.nan).astype("f4")).save("floating.tif", compression="tiff_lzw")

pd.options.future.infer_string = False
frame = pd.DataFrame(long.to_pydict())
frame.pivot(index="x", columns="id", values="y").to_parquet("pivoted.parquet", write_statistics=False)
frame.to_parquet("older-lz4.parquet", engine="fastparquet", compression="lz4")
pd.DataFrame({"v": y}, index=pd.RangeIndex(100, 160, 2)).to_parquet("range.parquet")
pd.DataFrame({"v": y}, index=pd.period_range("2020-01", periods=30, freq="Q-MAR")).to_parquet("quarters.parquet")
pl.DataFrame({"x": x.astype("m8[m]").astype("m8[ms]"), "y": y}).write_parquet("durations.parquet")
tenths = y + x * 7 % 4 / 10
pq.write_table(pa.table({"x": [x], "y": [tenths.astype("f4")]}), "floats.parquet", **bare)
pq.write_table(pa.table({"x": [x], "y": [tenths.astype("f2")]}), "halves.parquet", **bare)
np.save("floats.npy", np.c_[x, tenths].astype("f4"))
np.save("months.npy", np.rec.fromarrays([x.astype("M8[M]"), y], names=["Monat", "Größe"]))
np.save("large-ids.npy", np.rec.fromarrays([2**60 + np.arange(60) // 30, frame.x, frame.y], names="id,x,y"))
np.savez_compressed("columns.npz", id=["a", "b"], x=x, y=[y, 2 * y])
np.save("frames.npy", np.array([patch, patch], dtype="u1"))
tifffile.imwrite("halves.tif", patch.astype("f2"), compression="zlib")
tifffile.imwrite("unsigned.tif", (1.7e8 * patch).astype("u4"), compression="zlib")
with open("long.csv.zst", "wb") as packed:
    subprocess.run(["zstd", "--long=31"], input=frame.to_csv(index=False).encode(), stdout=packed, check=True)

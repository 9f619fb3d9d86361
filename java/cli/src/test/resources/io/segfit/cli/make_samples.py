"""Writes the binary samples beside it, with pyarrow, NumPy and Pillow. The tests do not run it."""
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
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

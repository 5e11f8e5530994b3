"""Times pandas and SciPy on one stream of a Cloud recording: recording.py FILE [interpolate]."""

import json
import sys
import time

import numpy as np
import pandas as pd
from scipy.interpolate import interp1d


def interpolation_ms(table: pd.DataFrame) -> float:
    """As PyNeon does it: an interp1d for each column, at 200 Hz."""
    timestamps = table["timestamp [ns]"].to_numpy()
    columns = [table[name].to_numpy() for name in table.select_dtypes("float")]
    start = time.perf_counter()
    even = np.arange(timestamps[0], timestamps[-1], 5_000_000)
    results = [interp1d(timestamps, values, kind="linear", bounds_error=False)(even) for values in columns]
    assert len(results) == len(columns)
    return 1000 * (time.perf_counter() - start)


def main(path: str, *steps: str) -> None:
    start = time.perf_counter()
    table = pd.read_csv(path)
    result = {"loadMs": 1000 * (time.perf_counter() - start)}
    if "interpolate" in steps:
        result["interpolateMs"] = float(np.median([interpolation_ms(table) for _ in range(3)]))
    print(json.dumps(result))


main(*sys.argv[1:])

"""pCRT with SciPy and OpenCV, by pyCRT's steps and defaults.

fit TRACE.csv       times a warm fit
mean                times the mean of a 1080p I420 frame
video PATH X,Y,W,H  measures a video; the caller times the process
"""

import json
import sys
import time
import warnings
from typing import Callable

import numpy as np
from scipy.optimize import curve_fit
from scipy.signal import find_peaks

BOUNDS = ([0, -np.inf, -np.inf], [np.inf, 0, np.inf])


def exponential(t: np.ndarray, a: float, b: float, c: float) -> np.ndarray:
    return a * np.exp(b * t) + c


def polynomial(t: np.ndarray, *coefficients: float) -> np.ndarray:
    return np.polynomial.polynomial.polyval(t, coefficients)


def fit_exponential(t: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return curve_fit(exponential, t, y, p0=[1, -0.3, 0], bounds=BOUNDS)


def pcrt(times: np.ndarray, values: np.ndarray, limit: float = 0.12) -> float:
    """Stops at the first candidate that works, which is the least work that gives the default result."""
    window = slice(int(values.argmax()), -1)
    t = times[window] - times[window][0]
    y = (values[window] - values[window].min()) / np.ptp(values[window])
    whole, _ = fit_exponential(t, y)
    powers, _ = curve_fit(polynomial, t, y, p0=np.zeros(7))
    for end in find_peaks(np.abs(exponential(t, *whole) - polynomial(t, *powers)))[0]:
        try:
            (_, b, _), covariance = fit_exponential(t[:end], y[:end])
        except (RuntimeError, TypeError, ValueError):
            continue
        if 2 * np.sqrt(covariance[1, 1]) / -b <= limit:
            return -1 / b
    raise RuntimeError("rejected")


def warm_ms(work: Callable[[], object], repeats: int) -> float:
    work()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return 1000 * (time.process_time() - start) / repeats


def time_fit(path: str) -> dict[str, float]:
    times, values = np.loadtxt(path, delimiter=",", unpack=True)
    return {"ms": warm_ms(lambda: pcrt(times, values), 100), "pCRT": pcrt(times, values)}


def time_mean() -> dict[str, float]:
    import cv2

    cv2.setNumThreads(1)
    frame = np.random.default_rng(1).integers(16, 236, (1620, 1920), dtype=np.uint8)
    return {"ms": warm_ms(lambda: cv2.mean(cv2.cvtColor(frame, cv2.COLOR_YUV2BGR_I420)), 50)}


def measure_video(path: str, roi: str) -> dict[str, float]:
    import cv2

    x, y, width, height = map(int, roi.split(","))
    capture = cv2.VideoCapture(path)
    times, greens = [], []
    while (frame := capture.read()[1]) is not None:
        times.append(capture.get(cv2.CAP_PROP_POS_MSEC) / 1000)
        greens.append(cv2.mean(frame[y : y + height, x : x + width])[1])
    # OpenCV gives the last frames of a video with B-frames the time 0.
    count = int(np.argmax(times)) + 1
    return {"pCRT": pcrt(np.array(times[:count]), np.array(greens[:count]))}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    job = {"fit": time_fit, "mean": time_mean, "video": measure_video}[sys.argv[1]]
    print(json.dumps(job(*sys.argv[2:])))

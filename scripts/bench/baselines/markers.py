"""Times cv2.VideoCapture with cv2.aruco, as PyNeon detects markers. Arguments: a video of 36h11 tags, and the threads."""

import json
import sys
import time
from typing import Any, Callable

import cv2


def make_detector() -> Callable[[Any], Any]:
    dictionary = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_APRILTAG_36h11)
    if hasattr(cv2.aruco, "ArucoDetector"):  # From OpenCV 4.7.
        return cv2.aruco.ArucoDetector(dictionary).detectMarkers
    return lambda grey: cv2.aruco.detectMarkers(grey, dictionary)


def main(path: str, threads: str) -> None:
    if threads != "default":
        cv2.setNumThreads(int(threads))
    detect = make_detector()
    # FFmpeg decodes on threads of its own, so the time on one core is the CPU time.
    start = time.process_time()
    capture = cv2.VideoCapture(path)
    frames = markers = 0
    while (frame := capture.read()[1]) is not None:
        markers += len(detect(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY))[0])
        frames += 1
    print(json.dumps({"ms": 1000 * (time.process_time() - start), "frames": frames, "markers": markers}))


main(*sys.argv[1:])

"""Times OpenCV's SIFT with RANSAC on every frame of a video, on one core. Arguments: the video and a picture."""

import json
import sys
import time

import cv2
import numpy as np

RATIO = 0.75
MIN_MATCHES = 10
THRESHOLD_PX = 3


def main(video: str, picture: str) -> None:
    cv2.setNumThreads(1)
    start = time.process_time()
    sift = cv2.SIFT_create()
    known, descriptors = sift.detectAndCompute(cv2.imread(picture, cv2.IMREAD_GRAYSCALE), None)
    matcher = cv2.FlannBasedMatcher()
    matcher.add([descriptors])
    matcher.train()
    capture = cv2.VideoCapture(video)
    located = 0
    while (frame := capture.read()[1]) is not None:
        seen, descriptors = sift.detectAndCompute(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY), None)
        matches = [best for best, second in matcher.knnMatch(descriptors, k=2) if best.distance < RATIO * second.distance]
        if len(matches) < MIN_MATCHES:
            continue
        in_frame = np.float32([seen[match.queryIdx].pt for match in matches])
        in_picture = np.float32([known[match.trainIdx].pt for match in matches])
        located += cv2.findHomography(in_frame, in_picture, cv2.RANSAC, THRESHOLD_PX)[0] is not None
    print(json.dumps({"ms": 1000 * (time.process_time() - start), "located": located}))


main(*sys.argv[1:])

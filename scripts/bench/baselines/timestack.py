"""A timestack by an OpenCV read loop: PATH COLUMN. The caller times the process."""

import json
import sys

import cv2
import numpy as np


def main(path: str, column: int) -> None:
    capture = cv2.VideoCapture(path)
    lines = []
    while True:
        read, frame = capture.read()
        if not read:
            break
        lines.append(frame[:, column].copy())
    stack = np.stack(lines)
    print(json.dumps({"lines": len(stack), "mean": float(stack.mean())}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))

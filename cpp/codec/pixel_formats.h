#pragma once

#include "codec/ffmpeg.h"

namespace physiolens {

// The name of an FFmpeg pixel format in ts/media/picture/pixel-formats.ts, or null if it has none.
const char* PixelFormatName(int format);

// Rewrites a frame, if need be, into a format that has a name and rows that run downward. Palettes, big-endian samples
// and unusual packings are unpacked into planes.
int MakeReadable(AVFrame& frame);

}  // namespace physiolens

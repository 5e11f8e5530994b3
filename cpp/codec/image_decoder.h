#pragma once

#include <cstdint>

#include "codec/ffmpeg.h"

namespace physiolens {

// Decodes a whole PNG or JPEG file into a format that has a PixelFormatName. Damage is an error, never concealed.
int DecodeImage(AVCodecID codec, const std::uint8_t* bytes, int size, AVFrame& frame);

// The orientation in a decoded image's Exif data, 1 to 8 as Exif numbers them; 1 where there is none.
int ExifOrientation(const AVFrame& frame);

}  // namespace physiolens

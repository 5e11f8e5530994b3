#pragma once

#include <cstdint>

#include "codec/ffmpeg.h"

namespace physiolens {

// The finest clock that MPEG-4 allows and that holds 24, 25, 30 and 29.97 frames a second exactly.
// ts/media/video/write/track.ts counts in the same ticks.
constexpr int kTicksPerSecond = 60000;

// A codec with the pixels that it takes.
enum class Encoding {
  kMpeg4,    // BT.601 4:2:0, limited range.
  kJpeg,     // BT.601 4:4:4, full range.
  kPngRgb,   // Packed R, G, B.
  kPngGrey,  // One byte a pixel.
};

struct EncoderSettings {
  Encoding encoding = Encoding::kMpeg4;
  int width = 0;
  int height = 0;
  int quantiser = 2;  // 1 (finest) to 31. PNG ignores it.
  double pixel_aspect = 1;
};

// Turns each picture into one packet, at once and in order: no picture refers to a later one.
class Encoder {
 public:
  int Open(const EncoderSettings& settings);
  // `pixels` holds the planes one after another, with no padding. Ticks must rise from picture to picture.
  int Encode(const std::uint8_t* pixels, std::int64_t ticks);

  AVPacket& packet() { return *packet_; }
  const AVCodecContext& context() const { return *context_; }

 private:
  CodecContextPtr context_;
  PacketPtr packet_{av_packet_alloc()};
};

}  // namespace physiolens

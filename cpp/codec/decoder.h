#pragma once

#include <cstdint>

#include "codec/ffmpeg.h"

namespace physiolens {

// 8192 × 8192, twice the pixels of 8K. ts/media/video/read/codec-session.ts reports the same limit.
constexpr std::int64_t kMaxPixels = std::int64_t{1} << 26;

// Turns packets into pictures. Each picture comes out with the label that its packet went in with, so the caller knows
// which it is without relying on timestamps.
class Decoder {
 public:
  // With `luma_only`, some decoders save the work on chroma, and leave those planes without meaning.
  int Open(const AVCodecParameters& parameters, bool luma_only = false);
  int Send(AVPacket& packet, int label);
  // Asks for the pictures that are still held back for reordering.
  int SendEnd();
  // On success, frame() is the next picture in display order, in a format that has a PixelFormatName.
  int Receive();
  // Forgets all references, before a jump.
  void Reset();
  // For H.264: see h264/headers_only.h. Reset before wanting pixels again. Other codecs decode as ever.
  void DecodeHeadersOnly(bool on);

  const AVFrame& frame() const { return *frame_; }
  int label() const { return static_cast<int>(frame_->pts); }
  // Whether the stream says that pictures may be stored out of display order.
  bool reorders() const { return context_->has_b_frames > 0; }

 private:
  CodecContextPtr context_;
  FramePtr frame_{av_frame_alloc()};
  std::int64_t resets_ = 0;  // Goes above the label in each timestamp.
};

}  // namespace physiolens

#pragma once

#include <memory>
#include <string>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

// Ownership of FFmpeg's objects, and its error reports. Functions in this folder return FFmpeg's own status codes.
namespace physiolens {

template <auto kFree>
struct FreeByAddress {
  template <typename T>
  void operator()(T* object) const {
    kFree(&object);
  }
};

using PacketPtr = std::unique_ptr<AVPacket, FreeByAddress<av_packet_free>>;
using FramePtr = std::unique_ptr<AVFrame, FreeByAddress<av_frame_free>>;
using CodecContextPtr = std::unique_ptr<AVCodecContext, FreeByAddress<avcodec_free_context>>;

// Keeps FFmpeg from printing, and forgets the error that it last logged.
void ResetLoggedError();
// The first error that FFmpeg logged since, or "". Some damage is reported in no other way.
const std::string& LoggedError();

}  // namespace physiolens

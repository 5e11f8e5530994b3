#pragma once

#include <cstdint>
#include <deque>
#include <memory>

#include "codec/ffmpeg.h"

namespace physiolens {

// Where a frame starts: so many bytes into the content of the piece at a position in the file.
struct FramePlace {
  std::int64_t position = -1;
  std::int64_t offset = 0;
};

// Cuts frames out of a stream that its container hands over in pieces of any length, as MPEG-TS does. libavformat can
// do that too, but forgets where a frame starts, which is the one exact way to come back to it.
class FrameSplitter {
 public:
  // `bare` says that the pieces are the file's own bytes, with nothing between them. The first `skip` are dropped.
  int Open(const AVCodecParameters& parameters, bool bare, std::int64_t skip);
  // Call one of these whenever Next has asked for more.
  void Feed(AVPacket& piece);
  void Finish() { finishing_ = true; }
  // Gives a frame, AVERROR(EAGAIN) for more, or AVERROR_EOF.
  int Next(AVPacket& frame);

  // Of the last frame.
  FramePlace place() const { return place_; }
  // Whether it is the second field of a picture, which comes out of the decoder together with the first.
  bool second_field() const { return second_field_; }
  // As the stream states it, or 0.
  double frame_rate() const { return context_->framerate.den > 0 ? av_q2d(context_->framerate) : 0; }

 private:
  struct CloseParser {
    void operator()(AVCodecParserContext* parser) const { av_parser_close(parser); }
  };
  struct PieceStart {
    std::int64_t position;
    std::int64_t bytes_before;
  };

  void Describe(AVPacket& frame);

  std::unique_ptr<AVCodecParserContext, CloseParser> parser_;
  CodecContextPtr context_;
  PacketPtr piece_{av_packet_alloc()};
  int piece_used_ = 0;
  std::deque<PieceStart> starts_;
  std::int64_t bytes_fed_ = 0;
  std::int64_t bytes_split_ = 0;
  std::int64_t gif_time_ = 0;
  FramePlace place_;
  int unpaired_field_ = AV_PICTURE_STRUCTURE_UNKNOWN;
  bool second_field_ = false;
  bool bare_ = false;
  bool finishing_ = false;
};

}  // namespace physiolens

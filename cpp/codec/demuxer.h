#pragma once

#include <cstdint>
#include <optional>

#include "codec/ffmpeg.h"
#include "codec/frame_splitter.h"
#include "image/orient.h"

namespace physiolens {

// Fills `into` from `offset` with at least one byte and at most `size`, and returns how many; 0 means the end.
using ReadFunction = int (*)(std::int64_t offset, std::uint8_t* into, int size);

// How a display matrix, as containers and pictures carry it, turns the picture, to the nearest quarter.
Orientation OrientationOf(const std::uint8_t* matrix, std::size_t size);

// The packets of a file's video stream, with the timestamps that the container gives and none guessed.
class Demuxer {
 public:
  Demuxer(ReadFunction read, std::int64_t file_size) : read_(read), file_size_(file_size) {}
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;
  ~Demuxer() { Close(); }

  // Starts at the first packet. With `list_only`, packets may come without their content, and where the container has
  // a table of them that content is then not read at all. `track` counts the video tracks from 0; -1 is the default
  // one.
  int Open(bool list_only, int track = -1);
  int ReadPacket();
  // Moves to a keyframe at or near a timestamp. Containers differ in where this lands, so check the next packet.
  int Seek(std::int64_t timestamp);
  // Moves to exactly the packet that had this place. Only for a stream that has a splitter.
  int Seek(FramePlace place);

  const char* container() const { return format_->iformat->name; }
  const AVStream& stream() const { return *stream_; }
  AVPacket& packet() { return *packet_; }
  // Null where the container itself keeps frames apart.
  const FrameSplitter* splitter() const { return splitter_ ? &*splitter_ : nullptr; }
  // Some containers tell of a track only when its first packet is read.
  int CountTracks(AVMediaType type) const;
  // A pixel's width over its height, by the container or else by a decoded picture; 0 where neither says.
  AVRational PixelAspect(const AVFrame& frame) const;
  // Whether the packet is decoded for reference but never shown.
  bool PacketIsHidden() const;
  // How the container wants the picture turned.
  Orientation DisplayOrientation() const;

 private:
  static int ReadBytes(void* self, std::uint8_t* into, int size);
  static std::int64_t SeekBytes(void* self, std::int64_t offset, int whence);
  void Close();
  int ChooseStream(int track);
  int StartSplitting(std::int64_t skip);
  int ReadPiece();

  ReadFunction read_;
  std::int64_t file_size_;
  std::int64_t position_ = 0;
  AVIOContext* io_ = nullptr;
  AVFormatContext* format_ = nullptr;
  AVStream* stream_ = nullptr;
  PacketPtr packet_{av_packet_alloc()};
  std::optional<FrameSplitter> splitter_;
  bool piece_waits_ = false;  // ChooseStream has had to read the first.
  bool skip_content_ = false;
  int packets_read_ = 0;
};

}  // namespace physiolens

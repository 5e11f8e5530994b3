#pragma once

#include <cstdint>

#include "codec/ffmpeg.h"
#include "image/orient.h"

namespace physiolens {

// Fills `into` from `offset` with at least one byte and at most `size`, and returns how many; 0 means the end.
using ReadFunction = int (*)(std::int64_t offset, std::uint8_t* into, int size);

// The packets of a file's video stream, with the timestamps that the container gives and none guessed.
class Demuxer {
 public:
  Demuxer(ReadFunction read, std::int64_t file_size) : read_(read), file_size_(file_size) {}
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;
  ~Demuxer() { Close(); }

  // Starts at the first packet. With `list_only`, packets may come without their content, and where the container has
  // a table of them that content is then not read at all.
  int Open(bool list_only);
  int ReadPacket();
  // Moves to a keyframe at or near a timestamp. Containers differ in where this lands, so check the next packet.
  int Seek(std::int64_t timestamp);

  const char* container() const { return format_->iformat->name; }
  const AVStream& stream() const { return *stream_; }
  AVPacket& packet() { return *packet_; }
  // Whether the packet is decoded for reference but never shown.
  bool PacketIsHidden() const;
  // How the container wants the picture turned, to the nearest quarter.
  Orientation DisplayOrientation() const;

 private:
  static int ReadBytes(void* self, std::uint8_t* into, int size);
  static std::int64_t SeekBytes(void* self, std::int64_t offset, int whence);
  void Close();

  ReadFunction read_;
  std::int64_t file_size_;
  std::int64_t position_ = 0;
  AVIOContext* io_ = nullptr;
  AVFormatContext* format_ = nullptr;
  AVStream* stream_ = nullptr;
  PacketPtr packet_{av_packet_alloc()};
  bool skip_content_ = false;
  int packets_read_ = 0;
};

}  // namespace physiolens

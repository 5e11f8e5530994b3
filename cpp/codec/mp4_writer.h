#pragma once

#include <cstdint>

#include "codec/encoder.h"

namespace physiolens {

// Encodes pictures as MPEG-4 into an MP4 file, each at its own time.
class Mp4Writer {
 public:
  // Takes bytes for a place in the file. Most are appended, but sizes are filled in at the end.
  using WriteBytes = void (*)(std::int64_t offset, const std::uint8_t* bytes, int size);

  explicit Mp4Writer(WriteBytes write) : write_(write) {}
  Mp4Writer(const Mp4Writer&) = delete;
  Mp4Writer& operator=(const Mp4Writer&) = delete;
  ~Mp4Writer();

  int Open(int width, int height, int quantiser, double pixel_aspect = 1);
  // Pixels are as Encoding::kMpeg4 takes them. Times are in kTicksPerSecond, from 0 up.
  int Add(const std::uint8_t* pixels, std::int64_t ticks, std::int64_t duration);
  // Writes the index, without which the file cannot be read.
  int Finish();

 private:
  static int Write(void* self, const std::uint8_t* bytes, int size);
  static std::int64_t Seek(void* self, std::int64_t offset, int whence);

  WriteBytes write_;
  Encoder encoder_;
  AVIOContext* io_ = nullptr;
  AVFormatContext* format_ = nullptr;
  std::int64_t position_ = 0;
  std::int64_t first_ticks_ = -1;
};

}  // namespace physiolens

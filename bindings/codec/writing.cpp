// The other side is ts/media/video/write/mpeg4-track.ts. An instance of the module writes one video.
#include "abi.h"
#include "codec/mp4_writer.h"

extern "C" void PL_IMPORT(write_bytes)(double offset, const std::uint8_t* bytes, int size);

namespace physiolens {
namespace {

Mp4Writer* writer = nullptr;

void WriteToHost(std::int64_t offset, const std::uint8_t* bytes, int size) {
  write_bytes(static_cast<double>(offset), bytes, size);
}

}  // namespace

// These return FFmpeg's status: negative on failure.
extern "C" {

int PL_EXPORT(pl_open_video)(int width, int height, int quantiser, double pixel_aspect) {
  writer = new Mp4Writer(WriteToHost);
  return writer->Open(width, height, quantiser, pixel_aspect);
}

int PL_EXPORT(pl_add_picture)(const std::uint8_t* pixels, double ticks, double duration) {
  return writer->Add(pixels, static_cast<std::int64_t>(ticks), static_cast<std::int64_t>(duration));
}

int PL_EXPORT(pl_finish_video)() { return writer->Finish(); }
}

}  // namespace physiolens

// FFmpeg's own way to skip slices, skip_frame, gives no pictures, and so does not show their order. The linker sends
// its calls for each macroblock here instead (--wrap, in cmake/codec.cmake).
#include "h264/headers_only.h"

namespace physiolens::h264 {
namespace {

bool headers_only = false;

}  // namespace

void DecodeHeadersOnly(bool on) { headers_only = on; }

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names.
extern "C" {

int __real_ff_h264_decode_mb_cabac(const void* decoder, void* slice);
int __real_ff_h264_decode_mb_cavlc(const void* decoder, void* slice);

int __wrap_ff_h264_decode_mb_cabac(const void* decoder, void* slice) {
  return headers_only ? -1 : __real_ff_h264_decode_mb_cabac(decoder, slice);
}

int __wrap_ff_h264_decode_mb_cavlc(const void* decoder, void* slice) {
  return headers_only ? -1 : __real_ff_h264_decode_mb_cavlc(decoder, slice);
}
}
// NOLINTEND(bugprone-reserved-identifier)

}  // namespace physiolens::h264

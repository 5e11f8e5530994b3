// The linker sends FFmpeg's calls to some of its own functions here instead (--wrap, in cmake/codec.cmake), so FFmpeg
// itself needs no patch.
#include <cstdint>

#include "h264/kernels.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names.
extern "C" {

void __real_ff_h264chroma_init(H264ChromaContext* table, int bit_depth);
void __real_ff_h264dsp_init(H264DSPContext* table, int bit_depth, int chroma_format);
void ff_h264_filter_mb(const void* decoder, void* slice, int x, int y, std::uint8_t* luma, std::uint8_t* blue,
                       std::uint8_t* red, unsigned stride, unsigned chroma_stride);

// The fast way needs assembly code, and without it only makes this call. The engine would still compile its 24 kB.
void __wrap_ff_h264_filter_mb_fast(const void* decoder, void* slice, int x, int y, std::uint8_t* luma,
                                   std::uint8_t* blue, std::uint8_t* red, unsigned stride, unsigned chroma_stride) {
  ff_h264_filter_mb(decoder, slice, x, y, luma, blue, red, stride, chroma_stride);
}

// With nothing left that calls FFmpeg's own version, the module is also smaller.
void __wrap_ff_h264qpel_init(H264QpelContext* table, int bit_depth) {
  physiolens::h264::UseLumaPrediction(*table, bit_depth);
}

void __wrap_ff_h264chroma_init(H264ChromaContext* table, int bit_depth) {
  __real_ff_h264chroma_init(table, bit_depth);
  if (bit_depth <= 8) physiolens::h264::UseChromaPrediction(*table);
}

void __wrap_ff_h264dsp_init(H264DSPContext* table, int bit_depth, int chroma_format) {
  __real_ff_h264dsp_init(table, bit_depth, chroma_format);
  if (bit_depth > 8) return;
  physiolens::h264::UseWeighting(*table);
  physiolens::h264::UseDeblocking(*table, chroma_format <= 1);
  physiolens::h264::UseTransforms(*table, chroma_format <= 1);
}
}
// NOLINTEND(bugprone-reserved-identifier)

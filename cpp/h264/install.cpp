// The linker sends FFmpeg's calls to three of its own functions here instead (--wrap, in cmake/codec.cmake), so FFmpeg
// itself needs no patch.
#include "h264/kernels.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names.
extern "C" {

void __real_ff_h264chroma_init(H264ChromaContext* table, int bit_depth);
void __real_ff_h264dsp_init(H264DSPContext* table, int bit_depth, int chroma_format);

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

#pragma once

// One decision of the arithmetic decoder (H.264, 9.3.3.2.1), in C. scripts/toolchain/ffmpeg.sh includes this ahead of
// FFmpeg's h264_cabac.c, which then leaves out its own portable version as it does for a processor's. That one avoids
// a branch and looks the shift up in a table, and is the slower of the two in WebAssembly.
#include "config.h"
#include "libavcodec/cabac.h"
#include "libavutil/attributes.h"

#define get_cabac_inline pl_cabac_decision

// A context is twice its probability state, plus its likelier bit. `low` holds the standard's offset from bit 17 up,
// then the bits that have been read ahead, and then a single 1 that marks their end.
static av_always_inline int pl_cabac_decision(CABACContext* decoder, uint8_t* context) {
  int state = *context;
  unsigned range = decoder->range, offset = decoder->low;
  const unsigned unlikely_range = ff_h264_cabac_tables[H264_LPS_RANGE_OFFSET + 2 * (range & 0xC0) + state];
  range -= unlikely_range;
  int shift;
  if (offset < range << 17) {
    shift = range >> 8 ^ 1;
  } else {
    offset -= range << 17;
    range = unlikely_range;
    shift = __builtin_clz(range) - 23;
    state = ~state;
  }
  *context = ff_h264_cabac_tables[H264_MLPS_STATE_OFFSET + 128 + state];
  offset <<= shift;

  if ((offset & 0xFFFF) == 0) {
    // Two more bytes and a new mark take the old mark's place. The caller looks for the data's end, which is padded.
    const unsigned bits = decoder->bytestream[0] << 9 | decoder->bytestream[1] << 1 | 1;
    offset += (bits - 0x10000) << (__builtin_ctz(offset) - 16);
    decoder->bytestream += 2;
  }
  decoder->range = range << shift;
  decoder->low = offset;
  return state & 1;
}

#pragma once

#include <array>

#include "codec/ffmpeg.h"
#include "records/codec.h"

namespace physiolens {

inline std::array<records::PlaneRecord, 3> PlanesOf(const AVFrame& frame) {
  return {{{frame.data[0], frame.linesize[0]}, {frame.data[1], frame.linesize[1]}, {frame.data[2], frame.linesize[2]}}};
}

}  // namespace physiolens

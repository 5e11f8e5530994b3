#include "frame_work.h"

#include "abi.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_add_frame)(FrameWork* work, int index, const double* picture, const double* extra) {
  return Guarded([&](RecordWriter& out) { work->Add(index, records::Read<records::ImagePlane>(picture), extra, out); });
}

const double* PL_EXPORT(pl_finish_frames)(FrameWork* work) {
  return Guarded([&](RecordWriter& out) { work->Finish(out); });
}

void PL_EXPORT(pl_close_frames)(FrameWork* work) { delete work; }
}
}  // namespace physiolens

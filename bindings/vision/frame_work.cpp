#include "frame_work.h"

#include "abi.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_add_frame)(FrameWork* work, int index, const double* picture, const double* extra) {
  return Guarded([&](RecordWriter& out) {
    RecordReader picture_in(picture);
    RecordReader extra_in(extra);
    work->Add(index, picture_in, extra_in, out);
  });
}

const double* PL_EXPORT(pl_finish_frames)(FrameWork* work) {
  return Guarded([&](RecordWriter& out) { work->Finish(out); });
}

void PL_EXPORT(pl_close_frames)(FrameWork* work) { delete work; }
}
}  // namespace physiolens

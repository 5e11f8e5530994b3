#pragma once

#include "guarded.h"
#include "records/vision.h"

namespace physiolens {

// Work that is given frames one after another. The other side is ts/tracking/surface/jobs/frame-work.ts.
class FrameWork {
 public:
  virtual ~FrameWork() = default;
  // `extra` is a record that the work needs with each frame, if it needs any.
  virtual void Add(int index, const records::ImagePlane& picture, const double* extra, RecordWriter& out) = 0;
  virtual void Finish(RecordWriter& /*out*/) {}
};

// Gives a pointer to the new work, for pl_close_frames to free.
template <typename Work, typename Settings>
const double* OpenFrameWork(const double* record) {
  return Guarded([&](RecordWriter& out) {
    records::OpenedWork::Write(out, {static_cast<FrameWork*>(new Work(records::Read<Settings>(record)))});
  });
}

}  // namespace physiolens

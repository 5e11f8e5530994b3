#pragma once

#include <memory>

#include "guarded.h"
#include "record.h"

namespace physiolens {

// Work that is given frames one after another. The other side is ts/tracking/surface/jobs/frame-work.ts.
class FrameWork {
 public:
  virtual ~FrameWork() = default;
  virtual void Add(int index, RecordReader& picture, RecordReader& extra, RecordWriter& out) = 0;
  virtual void Finish(RecordWriter& /*out*/) {}
};

// Gives a pointer to the new work, for pl_close_frames to free.
template <typename Work>
const double* OpenFrameWork(const double* record) {
  return Guarded([&](RecordWriter& out) {
    RecordReader in(record);
    out.AddPointer(static_cast<FrameWork*>(new Work(in)));
  });
}

}  // namespace physiolens

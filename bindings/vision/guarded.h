#pragma once

#include <exception>
#include <string_view>

#include "records/vision.h"

namespace physiolens {

// Runs `work(RecordWriter&)`, which may throw, as OpenCV does. The record starts with a flag: after true comes what
// `work` wrote, and after false a VisionFailure. The other side is visionResult in
// ts/tracking/surface/inputs/vision-records.ts.
template <typename Work>
const double* Guarded(Work work) {
  try {
    RecordWriter out;
    work(out.Add(true));
    return out.Finish();
  } catch (const std::exception& error) {
    const std::string_view message(error.what());
    RecordWriter out;
    records::VisionFailure::Write(out.Add(false), {{message.begin(), message.end()}});
    return out.Finish();
  }
}

}  // namespace physiolens

#pragma once

#include <exception>
#include <string_view>

#include "record.h"

namespace physiolens {

// Runs `work(RecordWriter&)`, which may throw, as OpenCV does. The record starts with a flag: after true comes what
// `work` wrote, and after false the message. The other side is visionResult in ts/runtime/wasm/vision.ts.
template <typename Work>
const double* Guarded(Work work) {
  try {
    RecordWriter out;
    work(out.Add(true));
    return out.Finish();
  } catch (const std::exception& error) {
    return RecordWriter().Add(false).AddList(std::string_view(error.what())).Finish();
  }
}

}  // namespace physiolens

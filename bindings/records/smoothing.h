// Generated from scripts/records/descriptions/smoothing.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "record_shapes.h"
#include "smoothing/kalman.h"

namespace physiolens::records {

struct SmoothingSettings {
  using Type = physiolens::smoothing::Settings;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.initial_variance);
    Number::Read(in, value.process_noise);
    Number::Read(in, value.measurement_variance);
    Number::Read(in, value.gate);
    Flag::Read(in, value.bidirectional);
  }
};

}  // namespace physiolens::records

// Generated from scripts/records/descriptions/orientation.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "image/orient.h"
#include "record_shapes.h"

namespace physiolens::records {

struct Orientation {
  using Type = physiolens::Orientation;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Flag::Read(in, value.transpose);
    Flag::Read(in, value.flip_x);
    Flag::Read(in, value.flip_y);
  }
  static void Write(RecordWriter& out, const Type& value) {
    Flag::Write(out, value.transpose);
    Flag::Write(out, value.flip_x);
    Flag::Write(out, value.flip_y);
  }
};

}  // namespace physiolens::records

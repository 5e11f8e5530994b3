// Generated from scripts/records/descriptions/picture.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "image/gather.h"
#include "image/picture.h"
#include "record_shapes.h"

namespace physiolens::records {

struct ColourModel {
  using Type = physiolens::ColourModel;
  static_assert(static_cast<int>(Type::kYuv) == 0);
  static_assert(static_cast<int>(Type::kRgb) == 1);
  static_assert(static_cast<int>(Type::kGrey) == 2);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kYuv:
      case Type::kRgb:
      case Type::kGrey:
        out.Add(static_cast<int>(value));
    }
  }
};

struct ColourSpace {
  using Type = physiolens::ColourSpace;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::ColourModel::Read(in, value.model);
    Integer::Read(in, value.bit_depth);
    Flag::Read(in, value.full_range);
    Number::Read(in, value.kr);
    Number::Read(in, value.kb);
  }
};

struct Component {
  using Type = physiolens::Component;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5] = value; }
  static void Read(RecordReader& in, Type& value) {
    Pointer::Read(in, value.plane);
    Integer::Read(in, value.stride);
    Integer::Read(in, value.step);
    Integer::Read(in, value.offset);
    Integer::Read(in, value.shift_x);
    Integer::Read(in, value.shift_y);
  }
};

struct CorePicture {
  using Type = physiolens::Picture;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::ColourSpace::Read(in, value.colour);
    Array<records::Component, 3>::Read(in, value.components);
  }
};

struct MeanColour {
  using Type = MeanColour;
  Number::Type r{};  // NOLINT(*-redundant-member-init)
  Number::Type g{};  // NOLINT(*-redundant-member-init)
  Number::Type b{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Number::Write(out, value.r);
    Number::Write(out, value.g);
    Number::Write(out, value.b);
  }
};

struct StridedAxis {
  using Type = physiolens::StridedAxis;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.count);
    Integer::Read(in, value.stride);
  }
};

struct StridedAxes {
  using Type = StridedAxes;
  Array<records::StridedAxis, 3>::Type axes{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Array<records::StridedAxis, 3>::Read(in, value.axes);
  }
};

}  // namespace physiolens::records

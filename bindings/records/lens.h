// Generated from scripts/records/descriptions/lens.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "geometry/lens.h"
#include "record_shapes.h"

namespace physiolens::records {

struct Point {
  using Type = physiolens::geometry::Point;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.x);
    Number::Read(in, value.y);
  }
  static void Write(RecordWriter& out, const Type& value) {
    Number::Write(out, value.x);
    Number::Write(out, value.y);
  }
};

struct LensModel {
  using Type = physiolens::geometry::LensModel;
  static_assert(static_cast<int>(Type::kRational) == 0);
  static_assert(static_cast<int>(Type::kFisheye) == 1);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kRational:
      case Type::kFisheye:
        out.Add(static_cast<int>(value));
    }
  }
};

struct Lens {
  using Type = physiolens::geometry::Lens;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::LensModel::Read(in, value.model);
    records::Point::Read(in, value.focal_length);
    records::Point::Read(in, value.centre);
    Array<Number, 8>::Read(in, value.coefficients);
  }
};

}  // namespace physiolens::records

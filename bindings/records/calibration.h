// Generated from scripts/records/descriptions/calibration.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "calibration/dot.h"
#include "calibration/plane.h"
#include "calibration/template_match.h"
#include "record_shapes.h"
#include "records/lens.h"

namespace physiolens::records {

struct Circle {
  using Type = physiolens::calibration::Circle;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::Point::Read(in, value.centre);
    Number::Read(in, value.radius);
  }
};

struct Circles {
  using Type = Circles;
  List<records::Circle>::Type circles{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    List<records::Circle>::Read(in, value.circles);
  }
};

struct DotOptions {
  using Type = physiolens::calibration::DotOptions;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.min_redness);
    Number::Read(in, value.max_distance);
    Integer::Read(in, value.max_iterations);
  }
};

struct Location {
  using Type = physiolens::calibration::Location;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    records::Point::Write(out, value.point);
    Number::Write(out, value.rms_miss);
  }
};

struct Locations {
  using Type = Locations;
  List<records::Location>::Type locations{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::Location>::Write(out, value.locations);
  }
};

struct PlaneMapping {
  using Type = PlaneMapping;
  Optional<Array<Number, 9>>::Type matrix{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<Array<Number, 9>>::Write(out, value.matrix);
  }
};

struct PointPairs {
  using Type = PointPairs;
  List<records::Point>::Type from{};  // NOLINT(*-redundant-member-init)
  List<records::Point>::Type to{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    List<records::Point>::Read(in, value.from);
    List<records::Point>::Read(in, value.to);
  }
};

struct Verdict {
  using Type = physiolens::calibration::Verdict;
  static_assert(static_cast<int>(Type::kFramed) == 0);
  static_assert(static_cast<int>(Type::kOnWhite) == 1);
  static_assert(static_cast<int>(Type::kBare) == 2);
  static_assert(static_cast<int>(Type::kNotRound) == 3);
  static_assert(static_cast<int>(Type::kTooLarge) == 4);
  static_assert(static_cast<int>(Type::kCutOff) == 5);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kFramed:
      case Type::kOnWhite:
      case Type::kBare:
      case Type::kNotRound:
      case Type::kTooLarge:
      case Type::kCutOff:
        out.Add(static_cast<int>(value));
    }
  }
};

struct Spot {
  using Type = physiolens::calibration::Spot;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    records::Verdict::Write(out, value.verdict);
    Number::Write(out, value.x);
    Number::Write(out, value.y);
    Number::Write(out, value.radius);
  }
};

struct Spots {
  using Type = Spots;
  List<records::Spot>::Type spots{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::Spot>::Write(out, value.spots);
  }
};

struct TemplateOptions {
  using Type = physiolens::calibration::TemplateOptions;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.size_min);
    Integer::Read(in, value.size_max);
    Number::Read(in, value.threshold);
    Number::Read(in, value.max_variance);
  }
};

}  // namespace physiolens::records

// Generated from scripts/records/descriptions/homography.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "homography/consensus.h"
#include "homography/fit.h"
#include "record_shapes.h"

namespace physiolens::records {

struct HomographyEstimate {
  using Type = physiolens::homography::Estimate;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    List<Number>::Write(out, value.to_surface);
    Number::Write(out, value.error_px);
    List<Integer>::Write(out, value.inliers);
  }
};

struct HomographyMethod {
  using Type = physiolens::homography::Method;
  static_assert(static_cast<int>(Type::kLeastSquares) == 0);
  static_assert(static_cast<int>(Type::kRansac) == 1);
  static_assert(static_cast<int>(Type::kLmeds) == 2);
  static_assert(static_cast<int>(Type::kRho) == 3);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kLeastSquares:
      case Type::kRansac:
      case Type::kLmeds:
      case Type::kRho:
        out.Add(static_cast<int>(value));
    }
  }
};

struct HomographyOutcome {
  using Type = HomographyOutcome;
  Optional<records::HomographyEstimate>::Type estimate{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::HomographyEstimate>::Write(out, value.estimate);
  }
};

struct HomographyPatch {
  using Type = physiolens::homography::Patch;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Array<Array<Number, 2>, 4>::Read(in, value.surface);
    Array<Array<Number, 2>, 4>::Read(in, value.image);
    Number::Read(in, value.weight);
  }
};

struct HomographySettings {
  using Type = physiolens::homography::Settings;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::HomographyMethod::Read(in, value.method);
    Number::Read(in, value.threshold_px);
    Integer::Read(in, value.max_iterations);
    Number::Read(in, value.confidence);
    Integer::Read(in, value.seed);
  }
};

struct HomographyProblem {
  using Type = HomographyProblem;
  records::HomographySettings::Type settings{};  // NOLINT(*-redundant-member-init)
  List<records::HomographyPatch>::Type patches{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::HomographySettings::Read(in, value.settings);
    List<records::HomographyPatch>::Read(in, value.patches);
  }
};

}  // namespace physiolens::records

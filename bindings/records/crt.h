// Generated from scripts/records/descriptions/crt.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "crt/fall_times.h"
#include "crt/pcrt.h"
#include "crt/window.h"
#include "record_shapes.h"
#include "records/fit.h"

namespace physiolens::records {

struct DivergingFits {
  using Type = DivergingFits;
  Array<Number, 3>::Type exponential{};  // NOLINT(*-redundant-member-init)
  List<Number>::Type polynomial{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Array<Number, 3>::Read(in, value.exponential);
    List<Number>::Read(in, value.polynomial);
  }
};

struct ExclusionMethod {
  using Type = physiolens::ExclusionMethod;
  static_assert(static_cast<int>(Type::kFirstThatWorks) == 0);
  static_assert(static_cast<int>(Type::kBestFit) == 1);
  static_assert(static_cast<int>(Type::kStrict) == 2);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kFirstThatWorks:
      case Type::kBestFit:
      case Type::kStrict:
        out.Add(static_cast<int>(value));
    }
  }
};

struct FallTimes {
  using Type = physiolens::FallTimes;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Number::Write(out, value.at_90);
    Number::Write(out, value.at_10);
  }
};

struct PcrtCandidate {
  using Type = physiolens::Candidate;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.index);
    records::ExponentialFit::Write(out, value.fit);
    Number::Write(out, value.relative_uncertainty);
  }
};

struct SliceMethod {
  using Type = physiolens::SliceMethod;
  static_assert(static_cast<int>(Type::kFromLocalMax) == 0);
  static_assert(static_cast<int>(Type::kFromMax) == 1);
  static_assert(static_cast<int>(Type::kByTime) == 2);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kFromLocalMax:
      case Type::kFromMax:
      case Type::kByTime:
        out.Add(static_cast<int>(value));
    }
  }
};

struct WindowOptions {
  using Type = physiolens::WindowOptions;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Optional<Number>::Read(in, value.from_time);
    Optional<Number>::Read(in, value.to_time);
    records::SliceMethod::Read(in, value.method);
  }
};

struct PcrtOptions {
  using Type = physiolens::PcrtOptions;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5, m6, m7, m8, m9] = value; }
  static void Read(RecordReader& in, Type& value) {
    Flag::Read(in, value.stable);
    records::WindowOptions::Read(in, value.window);
    Number::Read(in, value.exponential_initial_b);
    Number::Read(in, value.pcrt_initial_b);
    Integer::Read(in, value.polynomial_degree);
    Optional<Array<Number, 3>>::Read(in, value.exponential);
    List<Number>::Read(in, value.polynomial);
    List<Number>::Read(in, value.critical_times);
    Number::Read(in, value.exclusion_criteria);
    records::ExclusionMethod::Read(in, value.exclusion_method);
  }
};

struct PcrtStatus {
  using Type = physiolens::PcrtStatus;
  static_assert(static_cast<int>(Type::kAccepted) == 0);
  static_assert(static_cast<int>(Type::kShortWindow) == 1);
  static_assert(static_cast<int>(Type::kFlatWindow) == 2);
  static_assert(static_cast<int>(Type::kRisingWindow) == 3);
  static_assert(static_cast<int>(Type::kNoDecay) == 4);
  static_assert(static_cast<int>(Type::kNoCandidates) == 5);
  static_assert(static_cast<int>(Type::kNoAnswer) == 6);
  static_assert(static_cast<int>(Type::kOverLimit) == 7);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kAccepted:
      case Type::kShortWindow:
      case Type::kFlatWindow:
      case Type::kRisingWindow:
      case Type::kNoDecay:
      case Type::kNoCandidates:
      case Type::kNoAnswer:
      case Type::kOverLimit:
        out.Add(static_cast<int>(value));
    }
  }
};

struct PcrtWindow {
  using Type = physiolens::Window;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.start);
    Integer::Write(out, value.end);
    Doubles::Write(out, value.times);
    Doubles::Write(out, value.intensities);
  }
};

struct PcrtResult {
  using Type = physiolens::PcrtResult;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5, m6, m7, m8] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    records::PcrtStatus::Write(out, value.status);
    records::PcrtWindow::Write(out, value.window);
    records::ExponentialFit::Write(out, value.exponential);
    Doubles::Write(out, value.residuals);
    records::PolynomialFit::Write(out, value.polynomial);
    List<records::PcrtCandidate>::Write(out, value.candidates);
    Integer::Write(out, value.chosen);
    Number::Write(out, value.relative_half_width);
    records::FallTimes::Write(out, value.fall_times);
  }
};

}  // namespace physiolens::records

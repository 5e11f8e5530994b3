// Generated from scripts/records/descriptions/fit.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "fit/exponential.h"
#include "fit/polynomial.h"
#include "record_shapes.h"

namespace physiolens::records {

struct FitStop {
  using Type = physiolens::FitStop;
  static_assert(static_cast<int>(Type::kConverged) == 0);
  static_assert(static_cast<int>(Type::kIterationLimit) == 1);
  static_assert(static_cast<int>(Type::kZeroRate) == 2);
  static_assert(static_cast<int>(Type::kZeroAmplitude) == 3);
  static_assert(static_cast<int>(Type::kUndetermined) == 4);
  static_assert(static_cast<int>(Type::kTooFewSamples) == 5);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kConverged:
      case Type::kIterationLimit:
      case Type::kZeroRate:
      case Type::kZeroAmplitude:
      case Type::kUndetermined:
      case Type::kTooFewSamples:
        out.Add(static_cast<int>(value));
    }
  }
};

struct ExponentialFit {
  using Type = physiolens::ExponentialFit;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Array<Number, 3>::Write(out, value.parameters);
    Array<Number, 9>::Write(out, value.covariance);
    Number::Write(out, value.residual_sum_of_squares);
    Integer::Write(out, value.iterations);
    records::FitStop::Write(out, value.stop);
  }
};

struct PolynomialFit {
  using Type = physiolens::PolynomialFit;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    List<Number>::Write(out, value.parameters);
    List<Number>::Write(out, value.standard_deviations);
    Number::Write(out, value.residual_sum_of_squares);
  }
};

}  // namespace physiolens::records

// Generated from scripts/records/descriptions/markers.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "layout/survey.h"
#include "markers/detector.h"
#include "record_shapes.h"
#include "records/vision.h"

namespace physiolens::records {

struct MarkerDictionary {
  using Type = physiolens::markers::Dictionary;
  static_assert(static_cast<int>(Type::k16h5) == 0);
  static_assert(static_cast<int>(Type::k25h9) == 1);
  static_assert(static_cast<int>(Type::k36h10) == 2);
  static_assert(static_cast<int>(Type::k36h11) == 3);
  static_assert(static_cast<int>(Type::kStandard41h12) == 4);
  static_assert(static_cast<int>(Type::k4x4) == 5);
  static_assert(static_cast<int>(Type::k5x5) == 6);
  static_assert(static_cast<int>(Type::k6x6) == 7);
  static_assert(static_cast<int>(Type::k7x7) == 8);
  static_assert(static_cast<int>(Type::kArucoOriginal) == 9);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::k16h5:
      case Type::k25h9:
      case Type::k36h10:
      case Type::k36h11:
      case Type::kStandard41h12:
      case Type::k4x4:
      case Type::k5x5:
      case Type::k6x6:
      case Type::k7x7:
      case Type::kArucoOriginal:
        out.Add(static_cast<int>(value));
    }
  }
};

struct FamilySize {
  using Type = physiolens::markers::FamilySize;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::MarkerDictionary::Read(in, value.dictionary);
    Integer::Read(in, value.count);
  }
};

struct DetectorSettings {
  using Type = physiolens::markers::DetectorSettings;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5, m6, m7, m8] = value; }
  static void Read(RecordReader& in, Type& value) {
    List<records::FamilySize>::Read(in, value.families);
    Flag::Read(in, value.undistort);
    Integer::Read(in, value.decimate);
    Number::Read(in, value.blur_sigma);
    Integer::Read(in, value.min_contrast);
    Integer::Read(in, value.max_bit_errors);
    Number::Read(in, value.sharpening);
    Flag::Read(in, value.refine_edges);
  }
};

struct DetectorRecipe {
  using Type = DetectorRecipe;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::DetectorSettings::Type settings{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::DetectorSettings::Read(in, value.settings);
  }
};

struct FoundMarker {
  using Type = FoundMarker;
  Integer::Type frame{};  // NOLINT(*-redundant-member-init)
  Integer::Type family{};  // NOLINT(*-redundant-member-init)
  Integer::Type id{};  // NOLINT(*-redundant-member-init)
  records::Outline::Type outline{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.frame);
    Integer::Write(out, value.family);
    Integer::Write(out, value.id);
    records::Outline::Write(out, value.outline);
  }
};

struct FoundMarkers {
  using Type = FoundMarkers;
  List<records::FoundMarker>::Type markers{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::FoundMarker>::Write(out, value.markers);
  }
};

struct MarkerCells {
  using Type = MarkerCells;
  Integer::Type side{};  // NOLINT(*-redundant-member-init)
  Integer::Type margin{};  // NOLINT(*-redundant-member-init)
  List<Integer>::Type white{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.side);
    Integer::Write(out, value.margin);
    List<Integer>::Write(out, value.white);
  }
};

struct MarkerChoice {
  using Type = MarkerChoice;
  records::MarkerDictionary::Type dictionary{};  // NOLINT(*-redundant-member-init)
  Integer::Type id{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::MarkerDictionary::Read(in, value.dictionary);
    Integer::Read(in, value.id);
  }
};

struct MarkerSearch {
  using Type = MarkerSearch;
  Doubles::Type detector{};  // NOLINT(*-redundant-member-init)
  Integer::Type scan_interval{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Doubles::Read(in, value.detector);
    Integer::Read(in, value.scan_interval);
  }
};

struct Misfit {
  using Type = physiolens::layout::Misfit;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.marker);
    Number::Write(out, value.error_px);
  }
};

struct PlacedMarker {
  using Type = PlacedMarker;
  Integer::Type marker{};  // NOLINT(*-redundant-member-init)
  Array<records::ImagePoint, 4>::Type corners{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.marker);
    Array<records::ImagePoint, 4>::Write(out, value.corners);
  }
};

struct SurveyOutcome {
  using Type = SurveyOutcome;
  List<records::PlacedMarker>::Type placed{};  // NOLINT(*-redundant-member-init)
  List<records::Misfit>::Type misfits{};  // NOLINT(*-redundant-member-init)
  Number::Type error_px{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::PlacedMarker>::Write(out, value.placed);
    List<records::Misfit>::Write(out, value.misfits);
    Number::Write(out, value.error_px);
  }
};

struct SurveySighting {
  using Type = physiolens::layout::Sighting;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.marker);
    Array<records::ImagePoint, 4>::Read(in, value.rays);
    Number::Read(in, value.pixels_per_ray);
  }
};

struct SurveyProblem {
  using Type = SurveyProblem;
  List<List<records::SurveySighting>>::Type frames{};  // NOLINT(*-redundant-member-init)
  Flag::Type calibrated{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    List<List<records::SurveySighting>>::Read(in, value.frames);
    Flag::Read(in, value.calibrated);
  }
};

}  // namespace physiolens::records

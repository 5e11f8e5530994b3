// Generated from scripts/records/descriptions/surface.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "contours/screens.h"
#include "opencv2/core.hpp"
#include "pose/camera_pose.h"
#include "record_shapes.h"
#include "records/homography.h"
#include "records/vision.h"

namespace physiolens::records {

struct ContourMode {
  using Type = physiolens::contours::Mode;
  static_assert(static_cast<int>(Type::kLargest) == 0);
  static_assert(static_cast<int>(Type::kBest) == 1);
  static_assert(static_cast<int>(Type::kAll) == 2);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kLargest:
      case Type::kBest:
      case Type::kAll:
        out.Add(static_cast<int>(value));
    }
  }
};

struct ContourSettings {
  using Type = physiolens::contours::Settings;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5, m6, m7, m8] = value; }
  static void Read(RecordReader& in, Type& value) {
    Flag::Read(in, value.undistort);
    Number::Read(in, value.min_area_ratio);
    Number::Read(in, value.max_area_ratio);
    Integer::Read(in, value.threshold);
    Flag::Read(in, value.adaptive);
    Integer::Read(in, value.closing_px);
    Number::Read(in, value.scale);
    records::ContourMode::Read(in, value.mode);
  }
};

struct ContourSearch {
  using Type = ContourSearch;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::ContourSettings::Type settings{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::ContourSettings::Read(in, value.settings);
  }
};

struct FoundContour {
  using Type = FoundContour;
  Number::Type area_ratio{};  // NOLINT(*-redundant-member-init)
  Number::Type score{};  // NOLINT(*-redundant-member-init)
  records::Outline::Type outline{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Number::Write(out, value.area_ratio);
    Number::Write(out, value.score);
    records::Outline::Write(out, value.outline);
  }
};

struct FoundContours {
  using Type = FoundContours;
  List<records::FoundContour>::Type contours{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::FoundContour>::Write(out, value.contours);
  }
};

struct FoundPicture {
  using Type = FoundPicture;
  Integer::Type frame{};  // NOLINT(*-redundant-member-init)
  Integer::Type picture{};  // NOLINT(*-redundant-member-init)
  Array<Number, 9>::Type to_picture{};  // NOLINT(*-redundant-member-init)
  Number::Type error_px{};  // NOLINT(*-redundant-member-init)
  Number::Type scale{};  // NOLINT(*-redundant-member-init)
  List<records::ImagePoint>::Type support{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.frame);
    Integer::Write(out, value.picture);
    Array<Number, 9>::Write(out, value.to_picture);
    Number::Write(out, value.error_px);
    Number::Write(out, value.scale);
    List<records::ImagePoint>::Write(out, value.support);
  }
};

struct FoundPictures {
  using Type = FoundPictures;
  List<records::FoundPicture>::Type pictures{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::FoundPicture>::Write(out, value.pictures);
  }
};

struct OpenCvEstimate {
  using Type = OpenCvEstimate;
  Doubles::Type to_surface{};  // NOLINT(*-redundant-member-init)
  List<Integer>::Type inliers{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Doubles::Write(out, value.to_surface);
    List<Integer>::Write(out, value.inliers);
  }
};

struct OpenCvProblem {
  using Type = OpenCvProblem;
  records::HomographyMethod::Type method{};  // NOLINT(*-redundant-member-init)
  Number::Type threshold{};  // NOLINT(*-redundant-member-init)
  Integer::Type max_iterations{};  // NOLINT(*-redundant-member-init)
  Number::Type confidence{};  // NOLINT(*-redundant-member-init)
  List<records::ImagePoint>::Type image{};  // NOLINT(*-redundant-member-init)
  List<records::ImagePoint>::Type surface{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::HomographyMethod::Read(in, value.method);
    Number::Read(in, value.threshold);
    Integer::Read(in, value.max_iterations);
    Number::Read(in, value.confidence);
    List<records::ImagePoint>::Read(in, value.image);
    List<records::ImagePoint>::Read(in, value.surface);
  }
};

struct PictureSearch {
  using Type = PictureSearch;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  List<records::ImagePlane>::Type pictures{};  // NOLINT(*-redundant-member-init)
  Integer::Type search_interval{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    List<records::ImagePlane>::Read(in, value.pictures);
    Integer::Read(in, value.search_interval);
  }
};

struct PoseEstimate {
  using Type = PoseEstimate;
  Array<Number, 3>::Type position{};  // NOLINT(*-redundant-member-init)
  Array<Number, 3>::Type rotation{};  // NOLINT(*-redundant-member-init)
  Array<Number, 3>::Type translation{};  // NOLINT(*-redundant-member-init)
  Number::Type error_px{};  // NOLINT(*-redundant-member-init)
  List<Integer>::Type used{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Array<Number, 3>::Write(out, value.position);
    Array<Number, 3>::Write(out, value.rotation);
    Array<Number, 3>::Write(out, value.translation);
    Number::Write(out, value.error_px);
    List<Integer>::Write(out, value.used);
  }
};

struct PoseOutcome {
  using Type = PoseOutcome;
  Optional<records::PoseEstimate>::Type pose{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::PoseEstimate>::Write(out, value.pose);
  }
};

struct WorldPoint {
  using Type = cv::Point3d;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.x);
    Number::Read(in, value.y);
    Number::Read(in, value.z);
  }
};

struct PoseSighting {
  using Type = physiolens::pose::Sighting;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Array<records::WorldPoint, 4>::Read(in, value.world);
    Array<records::ImagePoint, 4>::Read(in, value.rays);
    Number::Read(in, value.pixels_per_ray);
  }
};

struct PoseProblem {
  using Type = PoseProblem;
  Number::Type max_error_px{};  // NOLINT(*-redundant-member-init)
  List<records::PoseSighting>::Type sightings{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.max_error_px);
    List<records::PoseSighting>::Read(in, value.sightings);
  }
};

struct RectifiedPixels {
  using Type = RectifiedPixels;
  Pointer::Type rgb{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.rgb);
  }
};

struct RectifiedView {
  using Type = RectifiedView;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::ImageSize::Type size{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::ImageSize::Read(in, value.size);
  }
};

struct ViewPlacement {
  using Type = ViewPlacement;
  Array<Number, 9>::Type to_frame{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Array<Number, 9>::Read(in, value.to_frame);
  }
};

}  // namespace physiolens::records

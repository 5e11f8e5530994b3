// Generated from scripts/records/descriptions/undistortion.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "record_shapes.h"
#include "records/vision.h"
#include "vision/undistortion.h"

namespace physiolens::records {

struct AddedMaps {
  using Type = AddedMaps;
  Integer::Type maps{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.maps);
  }
};

struct PlaneView {
  using Type = physiolens::vision::View;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    records::ImagePoint::Read(in, value.scale);
    records::ImagePoint::Read(in, value.offset);
  }
  static void Write(RecordWriter& out, const Type& value) {
    records::ImagePoint::Write(out, value.scale);
    records::ImagePoint::Write(out, value.offset);
  }
};

struct MapsRecipe {
  using Type = MapsRecipe;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::PlaneView::Type view{};  // NOLINT(*-redundant-member-init)
  records::ImageSize::Type plane{};  // NOLINT(*-redundant-member-init)
  records::ImageSize::Type block{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::PlaneView::Read(in, value.view);
    records::ImageSize::Read(in, value.plane);
    records::ImageSize::Read(in, value.block);
  }
};

struct PlaneToUndistort {
  using Type = PlaneToUndistort;
  Integer::Type maps{};  // NOLINT(*-redundant-member-init)
  records::ImagePlane::Type source{};  // NOLINT(*-redundant-member-init)
  Number::Type fill{};  // NOLINT(*-redundant-member-init)
  Pointer::Type target{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.maps);
    records::ImagePlane::Read(in, value.source);
    Number::Read(in, value.fill);
    Pointer::Read(in, value.target);
  }
};

struct ViewProblem {
  using Type = ViewProblem;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::ImageSize::Type size{};  // NOLINT(*-redundant-member-init)
  Number::Type alpha{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::ImageSize::Read(in, value.size);
    Number::Read(in, value.alpha);
  }
};

}  // namespace physiolens::records

// Generated from scripts/records/descriptions/vision.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "opencv2/core.hpp"
#include "record_shapes.h"
#include "records/lens.h"

namespace physiolens::records {

struct CameraLens {
  using Type = CameraLens;
  Optional<records::Lens>::Type lens{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Optional<records::Lens>::Read(in, value.lens);
  }
};

struct ImagePoint {
  using Type = cv::Point2d;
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

struct Outline {
  using Type = Outline;
  Array<records::ImagePoint, 4>::Type corners{};  // NOLINT(*-redundant-member-init)
  records::ImagePoint::Type centre{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Array<records::ImagePoint, 4>::Write(out, value.corners);
    records::ImagePoint::Write(out, value.centre);
  }
};

struct ImageSize {
  using Type = cv::Size;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.width);
    Integer::Read(in, value.height);
  }
};

struct ImagePlane {
  using Type = ImagePlane;
  Pointer::Type data{};  // NOLINT(*-redundant-member-init)
  records::ImageSize::Type size{};  // NOLINT(*-redundant-member-init)
  Integer::Type stride{};  // NOLINT(*-redundant-member-init)
  Integer::Type channels{};  // NOLINT(*-redundant-member-init)
  Flag::Type limited_range{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Pointer::Read(in, value.data);
    records::ImageSize::Read(in, value.size);
    Integer::Read(in, value.stride);
    Integer::Read(in, value.channels);
    Flag::Read(in, value.limited_range);
  }
};

struct ImagePoints {
  using Type = ImagePoints;
  List<records::ImagePoint>::Type points{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    List<records::ImagePoint>::Read(in, value.points);
  }
  static void Write(RecordWriter& out, const Type& value) {
    List<records::ImagePoint>::Write(out, value.points);
  }
};

struct OpenedWork {
  using Type = OpenedWork;
  Pointer::Type work{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.work);
  }
};

struct VisionFailure {
  using Type = VisionFailure;
  List<Integer>::Type message{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<Integer>::Write(out, value.message);
  }
};

}  // namespace physiolens::records

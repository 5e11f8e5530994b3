// Generated from scripts/records/descriptions/skin.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "record_shapes.h"
#include "skin/follower.h"
#include "skin/miniature.h"
#include "skin/plane.h"
#include "skin/survey.h"

namespace physiolens::records {

struct Blocks {
  using Type = physiolens::skin::Blocks;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.left);
    Integer::Read(in, value.top);
    Integer::Read(in, value.side);
    Integer::Read(in, value.columns);
    Integer::Read(in, value.rows);
  }
};

struct SkinPoint {
  using Type = physiolens::skin::Point;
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

struct FollowerStart {
  using Type = FollowerStart;
  Doubles::Type times{};  // NOLINT(*-redundant-member-init)
  Integer::Type anchor{};  // NOLINT(*-redundant-member-init)
  records::SkinPoint::Type centre{};  // NOLINT(*-redundant-member-init)
  Number::Type radius{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Doubles::Read(in, value.times);
    Integer::Read(in, value.anchor);
    records::SkinPoint::Read(in, value.centre);
    Number::Read(in, value.radius);
  }
};

struct Hold {
  using Type = physiolens::skin::Hold;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.from);
    Number::Read(in, value.to);
    Flag::Read(in, value.seen_through);
  }
};

struct Miniature {
  using Type = physiolens::skin::Miniature;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Read(RecordReader& in, Type& value) {
    Pointer::Read(in, value.samples);
    Integer::Read(in, value.width);
    Integer::Read(in, value.height);
  }
};

struct Placement {
  using Type = physiolens::skin::Placement;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.index);
    records::SkinPoint::Read(in, value.centre);
    records::SkinPoint::Read(in, value.size);
    Number::Read(in, value.pressed_radius);
  }
};

struct PressTiming {
  using Type = physiolens::skin::Timing;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.press);
    Integer::Write(out, value.lift);
    Integer::Write(out, value.release);
    Integer::Write(out, value.clear);
    Integer::Write(out, value.end);
    records::SkinPoint::Write(out, value.fading_centre);
  }
};

struct Reference {
  using Type = physiolens::skin::Reference;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    List<records::SkinPoint>::Write(out, value.cells);
    records::SkinPoint::Write(out, value.cell_size);
    Flag::Write(out, value.is_skin);
  }
};

struct Sighting {
  using Type = physiolens::skin::Sighting;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5, m6] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    records::SkinPoint::Write(out, value.centre);
    Number::Write(out, value.radius);
    Integer::Write(out, value.first_held);
    Integer::Write(out, value.held);
    Integer::Write(out, value.last_held);
    Flag::Write(out, value.seen_through);
  }
};

struct Sightings {
  using Type = Sightings;
  List<records::Sighting>::Type presses{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    List<records::Sighting>::Write(out, value.presses);
  }
};

struct SkinReading {
  using Type = physiolens::skin::Reading;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4, m5] = value; }
  static void Write(RecordWriter& out, const Type& value) {
    Array<Number, 3>::Write(out, value.fixed);
    Array<Array<Number, 3>, 7>::Write(out, value.levels);
    Array<Array<Number, 3>, 5>::Write(out, value.light);
    Array<Number, 3>::Write(out, value.clipped);
    records::SkinPoint::Write(out, value.centre);
    Number::Write(out, value.agreement);
  }
};

}  // namespace physiolens::records

// Generated from scripts/records/descriptions/drawing.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "draw/mask.h"
#include "record_shapes.h"

namespace physiolens::records {

struct Coat {
  using Type = Coat;
  Number::Type line_width{};  // NOLINT(*-redundant-member-init)
  Integer::Type opacity{};  // NOLINT(*-redundant-member-init)
  Array<Integer, 3>::Type levels{};  // NOLINT(*-redundant-member-init)
  Integer::Type segment_count{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Number::Read(in, value.line_width);
    Integer::Read(in, value.opacity);
    Array<Integer, 3>::Read(in, value.levels);
    Integer::Read(in, value.segment_count);
  }
};

struct PaintTarget {
  using Type = physiolens::draw::Target;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    Pointer::Read(in, value.first);
    Integer::Read(in, value.stride);
    Integer::Read(in, value.step);
    Integer::Read(in, value.shift);
  }
};

struct Painting {
  using Type = Painting;
  Integer::Type width{};  // NOLINT(*-redundant-member-init)
  Integer::Type height{};  // NOLINT(*-redundant-member-init)
  Array<records::PaintTarget, 3>::Type targets{};  // NOLINT(*-redundant-member-init)
  List<records::Coat>::Type coats{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.width);
    Integer::Read(in, value.height);
    Array<records::PaintTarget, 3>::Read(in, value.targets);
    List<records::Coat>::Read(in, value.coats);
  }
};

}  // namespace physiolens::records

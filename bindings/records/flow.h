// Generated from scripts/records/descriptions/flow.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "flow/point_carrier.h"
#include "record_shapes.h"
#include "records/vision.h"

namespace physiolens::records {

struct FlowSettings {
  using Type = physiolens::flow::Settings;
  static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [m0, m1, m2, m3, m4] = value; }
  static void Read(RecordReader& in, Type& value) {
    Integer::Read(in, value.window_px);
    Integer::Read(in, value.max_level);
    Integer::Read(in, value.max_iterations);
    Number::Read(in, value.epsilon);
  }
};

struct FlowSearch {
  using Type = FlowSearch;
  records::CameraLens::Type camera{};  // NOLINT(*-redundant-member-init)
  records::FlowSettings::Type settings{};  // NOLINT(*-redundant-member-init)
  static void Read(RecordReader& in, Type& value) {
    records::CameraLens::Read(in, value.camera);
    records::FlowSettings::Read(in, value.settings);
  }
};

struct SceneTurn {
  using Type = SceneTurn;
  Array<Number, 9>::Type to_next{};  // NOLINT(*-redundant-member-init)
  Number::Type error_px{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Array<Number, 9>::Write(out, value.to_next);
    Number::Write(out, value.error_px);
  }
};

struct TurnOutcome {
  using Type = TurnOutcome;
  Optional<records::SceneTurn>::Type turn{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::SceneTurn>::Write(out, value.turn);
  }
};

}  // namespace physiolens::records

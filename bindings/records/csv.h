// Generated from scripts/records/descriptions/csv.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "csv/rows.h"
#include "record_shapes.h"

namespace physiolens::records {

struct CellType {
  using Type = physiolens::csv::CellType;
  static_assert(static_cast<int>(Type::kIgnored) == 0);
  static_assert(static_cast<int>(Type::kNumber) == 1);
  static_assert(static_cast<int>(Type::kInt64) == 2);
  static_assert(static_cast<int>(Type::kText) == 3);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kIgnored:
      case Type::kNumber:
      case Type::kInt64:
      case Type::kText:
        out.Add(static_cast<int>(value));
    }
  }
};

}  // namespace physiolens::records

#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace physiolens::csv {

enum class CellType : std::uint8_t { kIgnored, kNumber, kInt64, kText };

struct Field {
  CellType type;
  bool filled;  // An empty cell is not acceptable.
};

// Where a text cell lies, quotes and all. `begin` is kSameAsAbove where it repeats the row before.
struct TextRange {
  std::int32_t begin;
  std::int32_t end;
};
inline constexpr std::int32_t kSameAsAbove = -1;

// An empty number is NaN, and an empty integer the least one.
union Cell {
  double number;
  std::int64_t integer;
  TextRange text;
};

struct Dialect {
  char delimiter;
  char decimal_mark;  // Zero while it is unknown, which admits whole numbers only.
};

struct Parsed {
  std::size_t rows;
  std::size_t bytes;
};

// Parses rows from the start of `text` into `cells`, which holds `capacity` cells for each field in turn. Numbers are
// correctly rounded. It stops before the first row that is anything but one whole line of plain cells, and leaves that
// to the caller's general reader: every repair and every message is then made in one place.
Parsed ParseRows(std::string_view text, Dialect dialect, const Field* fields, std::size_t field_count, Cell* cells,
                 std::size_t capacity);

}  // namespace physiolens::csv

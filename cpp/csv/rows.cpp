#include "csv/rows.h"

#include <fast_float/fast_float.h>

#include <limits>
#include <vector>

#include "csv/decimal.h"
#include "numeric/simd.h"

namespace physiolens::csv {
namespace {

// Every function here takes a position before `end`, and `end[-1]` is a line break, which ends each scan. Each returns
// the position after what it read, or null to decline the row.

bool IsLineBreak(char c) { return c == '\n' || c == '\r'; }
bool EndsCell(char c, char delimiter) { return c == delimiter || IsLineBreak(c); }

const char* SkipSpaces(const char* at) {
  while (*at == ' ') ++at;
  return at;
}

std::uint64_t LoadEight(const char* at) { return simd::Load<std::uint64_t>(at); }

// Eight at a time and inline, where the module's memcmp would take one.
bool SameBytes(const char* a, const char* b, std::ptrdiff_t length) {
  for (; length >= 8; length -= 8, a += 8, b += 8) {
    if (LoadEight(a) != LoadEight(b)) return false;
  }
  for (; length > 0; --length) {
    if (*a++ != *b++) return false;
  }
  return true;
}

const char* ParseInteger(const char* at, const char* end, std::int64_t& value) {
  constexpr std::ptrdiff_t kMaxDigits = 19;
  const char* const first = at;
  std::uint64_t sum = 0;
  while (end - at >= 8 && fast_float::is_made_of_eight_digits_fast(LoadEight(at))) {
    sum = sum * 100'000'000 + fast_float::parse_eight_digits_unrolled(LoadEight(at));
    at += 8;
  }
  for (; IsDigit(*at); ++at) sum = sum * 10 + static_cast<std::uint64_t>(*at - '0');
  if (at == first || at - first > kMaxDigits || sum > std::numeric_limits<std::int64_t>::max()) return nullptr;
  value = static_cast<std::int64_t>(sum);
  return at;
}

const char* ParseNumber(const char* at, const char* end, char decimal_mark, double& value) {
  if (decimal_mark == 0) {
    std::int64_t whole = 0;
    at = ParseInteger(at, end, whole);
    value = static_cast<double>(whole);
    return at;
  }
  if (!IsDigit(at[*at == '-' ? 1 : 0])) return nullptr;
  const fast_float::parse_options options{fast_float::chars_format::general, decimal_mark};
  const auto result = fast_float::from_chars_advanced(at, end, value, options);
  return result.ec == std::errc() ? result.ptr : nullptr;
}

const char* ParseNumeric(const char* at, const char* end, Dialect dialect, Field field, Cell& cell, bool& has_value) {
  at = SkipSpaces(at);
  const bool quoted = *at == '"';
  if (quoted) ++at;
  const bool spelled_nan = (at[0] | 0x20) == 'n' && (at[1] | 0x20) == 'a' && (at[2] | 0x20) == 'n';
  if (spelled_nan || (quoted ? *at == '"' : EndsCell(*at, dialect.delimiter))) {
    if (field.filled) return nullptr;
    if (spelled_nan) at += 3;
    if (field.type == CellType::kInt64) {
      cell.integer = std::numeric_limits<std::int64_t>::min();
    } else {
      cell.number = std::numeric_limits<double>::quiet_NaN();
    }
  } else {
    const bool mark_splits = !quoted && dialect.decimal_mark == dialect.delimiter;
    at = field.type == CellType::kInt64 ? ParseInteger(at, end, cell.integer)
                                        : ParseNumber(at, end, mark_splits ? '\0' : dialect.decimal_mark, cell.number);
    if (!at) return nullptr;
    has_value = true;
  }
  if (quoted && *at++ != '"') return nullptr;
  return SkipSpaces(at);
}

const char* SkipText(const char* at, char delimiter) {
  while (*at == ' ' || (*at == '\t' && delimiter != '\t')) ++at;
  if (*at == '"') {
    for (++at; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
      if (IsLineBreak(*at)) return nullptr;
    }
  }
  while (!EndsCell(*at, delimiter)) ++at;
  return at;
}

// `above` is the last text of this column. Ids repeat in every row, so comparing with it comes before scanning.
const char* ParseText(const char* at, std::string_view text, char delimiter, TextRange& above, Cell& cell) {
  const std::ptrdiff_t length = above.end - above.begin;
  if (above.begin != kSameAsAbove && length < text.data() + text.size() - at && EndsCell(at[length], delimiter) &&
      SameBytes(at, text.data() + above.begin, length)) {
    cell.text = {kSameAsAbove, kSameAsAbove};
    return at + length;
  }
  const char* const after = SkipText(at, delimiter);
  if (after) above = {static_cast<std::int32_t>(at - text.data()), static_cast<std::int32_t>(after - text.data())};
  cell.text = above;
  return after;
}

// Reads as many of the next `count` cells as hold a plain decimal and nothing else, and returns how many. `at` moves to
// the end of the last.
std::size_t ParsePlainCells(const char*& at, const char* end, Dialect dialect, Cell* cell, std::size_t stride,
                            std::size_t count) {
  const char* next = at;
  std::size_t done = 0;
  for (; done < count && end - next >= kDecimalReach; ++next, cell += stride) {
    next = ParsePlainDecimal(next, dialect.decimal_mark, cell->number);
    if (!next) break;
    const bool row_goes_on = *next == dialect.delimiter;
    if (!row_goes_on && !IsLineBreak(*next)) break;
    at = next;
    ++done;
    if (!row_goes_on) break;
  }
  return done;
}

// For each field, how many fields of numbers follow each other from it on.
std::vector<std::size_t> RunsOfNumbers(const Field* fields, std::size_t count) {
  std::vector<std::size_t> runs(count + 1);
  for (std::size_t i = count; i-- > 0;) runs[i] = fields[i].type == CellType::kNumber ? runs[i + 1] + 1 : 0;
  return runs;
}

// Up to the last line break. A carriage return at the very end may be half of one.
std::string_view WholeLines(std::string_view text) {
  if (!text.empty() && text.back() == '\r') text.remove_suffix(1);
  while (!text.empty() && !IsLineBreak(text.back())) text.remove_suffix(1);
  return text;
}

}  // namespace

Parsed ParseRows(std::string_view text, Dialect dialect, const Field* fields, std::size_t field_count, Cell* cells,
                 std::size_t capacity) {
  text = WholeLines(text);
  const char* const end = text.data() + text.size();
  std::vector<TextRange> above(field_count, {kSameAsAbove, kSameAsAbove});
  const std::vector<std::size_t> runs = RunsOfNumbers(fields, field_count);
  const bool mark_is_plain = dialect.decimal_mark != 0 && dialect.decimal_mark != dialect.delimiter;
  Parsed parsed{0, 0};
  for (const char* at = text.data(); at < end && parsed.rows < capacity;) {
    bool has_value = false;
    for (std::size_t i = 0; i < field_count; ++i) {
      if (i > 0 && *at++ != dialect.delimiter) return parsed;
      Cell& cell = cells[i * capacity + parsed.rows];
      const std::size_t plain =
          mark_is_plain && runs[i] > 0 ? ParsePlainCells(at, end, dialect, &cell, capacity, runs[i]) : 0;
      if (plain > 0) {
        has_value = true;
        i += plain - 1;
        continue;
      }
      const Field field = fields[i];
      if (field.type == CellType::kNumber || field.type == CellType::kInt64) {
        at = ParseNumeric(at, end, dialect, field, cell, has_value);
      } else {
        at = field.filled ? nullptr : ParseText(at, text, dialect.delimiter, above[i], cell);
      }
      if (!at) return parsed;
    }
    if (!has_value || !IsLineBreak(*at)) return parsed;
    at += *at == '\r' && at + 1 < end && at[1] == '\n' ? 2 : 1;
    parsed = {parsed.rows + 1, static_cast<std::size_t>(at - text.data())};
  }
  return parsed;
}

}  // namespace physiolens::csv

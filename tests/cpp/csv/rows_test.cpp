#include "csv/rows.h"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <random>
#include <string>
#include <vector>

using namespace physiolens::csv;

namespace {

constexpr std::size_t kCapacity = 4;
constexpr std::array<Field, 3> kFields{
    {{CellType::kText, false}, {CellType::kInt64, true}, {CellType::kNumber, false}}};
using Cells = std::array<Cell, kFields.size() * kCapacity>;

// From a buffer of exactly the text's size, so that the sanitiser sees any read past it.
Parsed Parse(const std::string& text, Cells& cells, Dialect dialect = {',', '.'}) {
  const std::vector<char> exact(text.begin(), text.end());
  return ParseRows({exact.data(), exact.size()}, dialect, kFields.data(), kFields.size(), cells.data(), kCapacity);
}

}  // namespace

TEST_CASE("plain rows are parsed exactly") {
  Cells cells{};
  const std::string whole = "id,1726564011084656665,9007199254740993\r\nid,2,\n\"a,b\", \"3\" ,-1e-3\n";
  const Parsed parsed = Parse(whole + "id,4,5", cells);
  CHECK(parsed.rows == 3);
  CHECK(parsed.bytes == whole.size());
  CHECK(cells[0].text.end == 2);
  CHECK(cells[1].text.begin == kSameAsAbove);
  CHECK(cells[kCapacity].integer == 1726564011084656665);
  CHECK(cells[2 * kCapacity].number == 9007199254740992.0);  // A tie goes to the even neighbour.
  CHECK(std::isnan(cells[2 * kCapacity + 1].number));
  CHECK(cells[2 * kCapacity + 2].number == -0.001);
}

TEST_CASE("anything else is left to the caller") {
  Cells cells{};
  for (const char* row : {"\n", "a,,1\n", "a,1\n", "a,1,2,3\n", "a,1.7E+18,1\n", "a,9223372036854775808,1\n",
                          "a,1,2x\n", "\"a\nb\",1,2\n", "a,1,2\r"}) {
    CAPTURE(row);
    CHECK(Parse(std::string("a,1,2\n") + row, cells).bytes == 6);
  }
  CHECK(Parse("a;1;2,5\n", cells, {';', 0}).rows == 0);
  CHECK(Parse("a,1,2,5\n", cells, {',', ','}).rows == 0);
}

TEST_CASE("a cell in another form does not disturb the plain decimals beside it") {
  const std::array<Field, 3> fields{
      {{CellType::kNumber, false}, {CellType::kNumber, false}, {CellType::kNumber, false}}};
  const std::string rows = "1,5;2,5e1;-3\n4 ;;\"6,25\"\r\n7;8;9007199254740993\n";
  // The short row ends the reading, and what follows it lets the rows above take the fast way.
  const std::string text = rows + "1;2\n3;" + std::string(60, ' ') + "\n";
  Cells cells{};
  const Parsed parsed = ParseRows(text, {';', ','}, fields.data(), fields.size(), cells.data(), kCapacity);
  CHECK(parsed.bytes == rows.size());
  const double expected[3][3] = {{1.5, 25, -3}, {4, NAN, 6.25}, {7, 8, 9007199254740992}};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double found = cells[i * kCapacity + row].number;
      CHECK((std::isnan(expected[row][i]) ? std::isnan(found) : found == expected[row][i]));
    }
  }
}

TEST_CASE("no text makes it read out of bounds") {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  const std::array<const char*, 12> pieces{"a,1,", "\n", "\r", "\"", ",", "1", "12345678", "-", "n", "na", " ", "."};
  Cells cells{};
  for (int round = 0; round < 20000; ++round) {
    std::string text;
    for (auto count = random() % 40; count > 0; --count) text += pieces[random() % pieces.size()];
    REQUIRE(Parse(text, cells).bytes <= text.size());
  }
}

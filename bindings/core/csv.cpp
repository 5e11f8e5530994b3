// The other side is ts/io/csv/kernel.ts.
#include "records/csv.h"

#include "abi.h"
#include "csv/rows.h"

namespace csv = physiolens::csv;

static_assert(sizeof(csv::Field) == 2 && sizeof(csv::Cell) == 8, "ts/io/csv/kernel.ts relies on these sizes");

// Returns the number of rows, and writes the number of bytes that they took to `consumed`.
extern "C" std::size_t PL_EXPORT(pl_csv_parse_rows)(const char* text, std::size_t size, char delimiter,
                                                    char decimal_mark, const csv::Field* fields,
                                                    std::size_t field_count, csv::Cell* cells, std::size_t capacity,
                                                    double* consumed) {
  const csv::Parsed parsed =
      csv::ParseRows({text, size}, {delimiter, decimal_mark}, fields, field_count, cells, capacity);
  *consumed = static_cast<double>(parsed.bytes);
  return parsed.rows;
}

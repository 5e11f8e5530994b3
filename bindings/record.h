#pragma once

#include <cstdint>
#include <vector>

// Structured arguments and results cross as records: runs of doubles that both sides take in the same order. A list is
// its length, then its items. ts/runtime/wasm/record.ts is the other side.
namespace physiolens {

class RecordReader {
 public:
  explicit RecordReader(const double* record) : next_(record) {}

  double Number() { return *next_++; }
  int Integer() { return static_cast<int>(Number()); }
  bool Flag() { return Number() != 0; }
  template <typename T>
  T* Pointer() {
    return reinterpret_cast<T*>(static_cast<std::uintptr_t>(Number()));  // NOLINT(performance-no-int-to-ptr)
  }
  std::vector<double> List() {
    const int length = Integer();
    next_ += length;
    return {next_ - length, next_};
  }

 private:
  const double* next_;
};

// Writes into the module's one result buffer, which stays valid until the next writer is made.
class RecordWriter {
 public:
  RecordWriter() { Buffer().assign(1, 0); }

  template <typename... Values>
  RecordWriter& Add(Values... values) {
    (Buffer().push_back(static_cast<double>(values)), ...);
    return *this;
  }
  RecordWriter& AddPointer(const void* pointer) { return Add(reinterpret_cast<std::uintptr_t>(pointer)); }
  template <typename Container>
  RecordWriter& AddList(const Container& values) {
    Add(values.size());
    Buffer().insert(Buffer().end(), values.begin(), values.end());
    return *this;
  }

  // The record, as a list.
  const double* Finish() {
    Buffer()[0] = static_cast<double>(Buffer().size() - 1);
    return Buffer().data();
  }

 private:
  static std::vector<double>& Buffer() {
    static std::vector<double> buffer;
    return buffer;
  }
};

}  // namespace physiolens

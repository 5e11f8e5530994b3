#pragma once

#include <array>
#include <cstddef>
#include <iterator>
#include <optional>
#include <type_traits>
#include <vector>

#include "record.h"

// The shapes of scripts/records/shapes.ts, from which the headers in records/ are built. Each reads and writes only
// the C++ types that suit it, so that a member of another type does not compile. `Type` is the one that it suggests.
namespace physiolens::records {

struct Number {
  using Type = double;
  template <typename T>
  static void Read(RecordReader& in, T& value) {
    static_assert(std::is_floating_point_v<T>, "The description says number.");
    value = static_cast<T>(in.Number());
  }
  template <typename T>
  static void Write(RecordWriter& out, T value) {
    static_assert(std::is_floating_point_v<T>, "The description says number.");
    out.Add(value);
  }
};

struct Integer {
  using Type = int;
  template <typename T>
  static void Read(RecordReader& in, T& value) {
    static_assert(std::is_integral_v<T> && !std::is_same_v<T, bool>, "The description says integer.");
    value = static_cast<T>(in.Number());
  }
  template <typename T>
  static void Write(RecordWriter& out, T value) {
    static_assert(std::is_integral_v<T> && !std::is_same_v<T, bool>, "The description says integer.");
    out.Add(value);
  }
};

struct Flag {
  using Type = bool;
  static void Read(RecordReader& in, bool& value) { value = in.Flag(); }
  template <typename T>
  static void Write(RecordWriter& out, T value) {
    static_assert(std::is_same_v<T, bool>, "The description says flag.");
    out.Add(value);
  }
};

struct Pointer {
  using Type = const void*;
  template <typename T>
  static void Read(RecordReader& in, T*& value) {
    value = in.Pointer<T>();
  }
  static void Write(RecordWriter& out, const void* value) { out.AddPointer(value); }
};

struct Doubles {
  using Type = std::vector<double>;
  static void Read(RecordReader& in, Type& value) { value = in.List(); }
  static void Write(RecordWriter& out, const Type& value) { out.AddList(value); }
};

template <typename Item>
struct Optional {
  using Type = std::optional<typename Item::Type>;
  template <typename T>
  static void Read(RecordReader& in, std::optional<T>& value) {
    value.reset();
    if (in.Flag()) Item::Read(in, value.emplace());
  }
  template <typename T>
  static void Write(RecordWriter& out, const std::optional<T>& value) {
    out.Add(value.has_value());
    if (value) Item::Write(out, *value);
  }
};

template <typename Item>
struct List {
  using Type = std::vector<typename Item::Type>;
  template <typename T>
  static void Read(RecordReader& in, std::vector<T>& items) {
    items = std::vector<T>(in.Integer());
    for (T& item : items) Item::Read(in, item);
  }
  template <typename Items>
  static void Write(RecordWriter& out, const Items& items) {
    const auto count = static_cast<std::size_t>(std::size(items));
    out.Add(count);
    for (std::size_t i = 0; i < count; ++i) Item::Write(out, std::data(items)[i]);
  }
};

// A std::array, a plain array or one of Eigen's fixed sizes, in the order of its memory.
template <typename Item, std::size_t kLength>
struct Array {
  using Type = std::array<typename Item::Type, kLength>;
  template <typename Items>
  static void Read(RecordReader& in, Items& items) {
    static_assert(sizeof(items) == kLength * sizeof(*std::data(items)), "The description has another length.");
    for (std::size_t i = 0; i < kLength; ++i) Item::Read(in, std::data(items)[i]);
  }
  template <typename Items>
  static void Write(RecordWriter& out, const Items& items) {
    static_assert(sizeof(items) == kLength * sizeof(*std::data(items)), "The description has another length.");
    for (std::size_t i = 0; i < kLength; ++i) Item::Write(out, std::data(items)[i]);
  }
};

template <typename Shape>
typename Shape::Type Read(RecordReader& in) {
  typename Shape::Type value{};
  Shape::Read(in, value);
  return value;
}

// An argument that TypeScript wrote.
template <typename Shape>
typename Shape::Type Read(const double* record) {
  RecordReader in(record);
  return Read<Shape>(in);
}

// A result for TypeScript, good until the next.
template <typename Shape>
const double* Result(const typename Shape::Type& value) {
  RecordWriter out;
  Shape::Write(out, value);
  return out.Finish();
}

}  // namespace physiolens::records

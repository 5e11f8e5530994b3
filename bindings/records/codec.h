// Generated from scripts/records/descriptions/codec.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "codec/encoder.h"
#include "record_shapes.h"
#include "records/orientation.h"

namespace physiolens::records {

struct ByteRange {
  using Type = ByteRange;
  Pointer::Type data{};  // NOLINT(*-redundant-member-init)
  Integer::Type size{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.data);
    Integer::Write(out, value.size);
  }
};

struct CodecStatus {
  enum class Type { kOk, kAgain, kEnd, kNoMemory, kNoContainer, kNoVideo, kNoDecoder, kUnsupported, kDamaged };
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kOk:
      case Type::kAgain:
      case Type::kEnd:
      case Type::kNoMemory:
      case Type::kNoContainer:
      case Type::kNoVideo:
      case Type::kNoDecoder:
      case Type::kUnsupported:
      case Type::kDamaged:
        out.Add(static_cast<int>(value));
    }
  }
};

struct PlaneRecord {
  using Type = PlaneRecord;
  Pointer::Type data{};  // NOLINT(*-redundant-member-init)
  Integer::Type stride{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.data);
    Integer::Write(out, value.stride);
  }
};

struct ImageRecord {
  using Type = ImageRecord;
  Pointer::Type format{};  // NOLINT(*-redundant-member-init)
  Integer::Type width{};  // NOLINT(*-redundant-member-init)
  Integer::Type height{};  // NOLINT(*-redundant-member-init)
  Flag::Type limited_range{};  // NOLINT(*-redundant-member-init)
  Integer::Type exif_orientation{};  // NOLINT(*-redundant-member-init)
  Array<records::PlaneRecord, 3>::Type planes{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.format);
    Integer::Write(out, value.width);
    Integer::Write(out, value.height);
    Flag::Write(out, value.limited_range);
    Integer::Write(out, value.exif_orientation);
    Array<records::PlaneRecord, 3>::Write(out, value.planes);
  }
};

struct DecodedImage {
  using Type = DecodedImage;
  Optional<records::ImageRecord>::Type image{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::ImageRecord>::Write(out, value.image);
  }
};

struct EncodedImage {
  using Type = EncodedImage;
  Optional<records::ByteRange>::Type bytes{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::ByteRange>::Write(out, value.bytes);
  }
};

struct Encoding {
  using Type = physiolens::Encoding;
  static_assert(static_cast<int>(Type::kMpeg4) == 0);
  static_assert(static_cast<int>(Type::kJpeg) == 1);
  static_assert(static_cast<int>(Type::kPngRgb) == 2);
  static_assert(static_cast<int>(Type::kPngGrey) == 3);
  static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }
  static void Write(RecordWriter& out, Type value) {
    switch (value) {
      case Type::kMpeg4:
      case Type::kJpeg:
      case Type::kPngRgb:
      case Type::kPngGrey:
        out.Add(static_cast<int>(value));
    }
  }
};

struct PacketRecord {
  using Type = PacketRecord;
  Number::Type position{};  // NOLINT(*-redundant-member-init)
  Number::Type offset{};  // NOLINT(*-redundant-member-init)
  Integer::Type size{};  // NOLINT(*-redundant-member-init)
  Number::Type pts{};  // NOLINT(*-redundant-member-init)
  Number::Type dts{};  // NOLINT(*-redundant-member-init)
  Flag::Type key{};  // NOLINT(*-redundant-member-init)
  Flag::Type hidden{};  // NOLINT(*-redundant-member-init)
  Flag::Type incomplete{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Number::Write(out, value.position);
    Number::Write(out, value.offset);
    Integer::Write(out, value.size);
    Number::Write(out, value.pts);
    Number::Write(out, value.dts);
    Flag::Write(out, value.key);
    Flag::Write(out, value.hidden);
    Flag::Write(out, value.incomplete);
  }
};

struct PictureRecord {
  using Type = PictureRecord;
  Integer::Type label{};  // NOLINT(*-redundant-member-init)
  Flag::Type key{};  // NOLINT(*-redundant-member-init)
  Flag::Type damaged{};  // NOLINT(*-redundant-member-init)
  Flag::Type reorders{};  // NOLINT(*-redundant-member-init)
  Pointer::Type format{};  // NOLINT(*-redundant-member-init)
  Integer::Type width{};  // NOLINT(*-redundant-member-init)
  Integer::Type height{};  // NOLINT(*-redundant-member-init)
  Integer::Type matrix{};  // NOLINT(*-redundant-member-init)
  Integer::Type range{};  // NOLINT(*-redundant-member-init)
  Integer::Type transfer{};  // NOLINT(*-redundant-member-init)
  Flag::Type interlaced{};  // NOLINT(*-redundant-member-init)
  Number::Type pixel_aspect{};  // NOLINT(*-redundant-member-init)
  records::Orientation::Type orientation{};  // NOLINT(*-redundant-member-init)
  Array<records::PlaneRecord, 3>::Type planes{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Integer::Write(out, value.label);
    Flag::Write(out, value.key);
    Flag::Write(out, value.damaged);
    Flag::Write(out, value.reorders);
    Pointer::Write(out, value.format);
    Integer::Write(out, value.width);
    Integer::Write(out, value.height);
    Integer::Write(out, value.matrix);
    Integer::Write(out, value.range);
    Integer::Write(out, value.transfer);
    Flag::Write(out, value.interlaced);
    Number::Write(out, value.pixel_aspect);
    records::Orientation::Write(out, value.orientation);
    Array<records::PlaneRecord, 3>::Write(out, value.planes);
  }
};

struct StreamRecord {
  using Type = StreamRecord;
  Pointer::Type container{};  // NOLINT(*-redundant-member-init)
  Pointer::Type codec{};  // NOLINT(*-redundant-member-init)
  Integer::Type width{};  // NOLINT(*-redundant-member-init)
  Integer::Type height{};  // NOLINT(*-redundant-member-init)
  Array<Integer, 2>::Type time_base{};  // NOLINT(*-redundant-member-init)
  records::Orientation::Type orientation{};  // NOLINT(*-redundant-member-init)
  Flag::Type has_decoder{};  // NOLINT(*-redundant-member-init)
  Number::Type stated_rate{};  // NOLINT(*-redundant-member-init)
  Integer::Type video_tracks{};  // NOLINT(*-redundant-member-init)
  Integer::Type audio_tracks{};  // NOLINT(*-redundant-member-init)
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.container);
    Pointer::Write(out, value.codec);
    Integer::Write(out, value.width);
    Integer::Write(out, value.height);
    Array<Integer, 2>::Write(out, value.time_base);
    records::Orientation::Write(out, value.orientation);
    Flag::Write(out, value.has_decoder);
    Number::Write(out, value.stated_rate);
    Integer::Write(out, value.video_tracks);
    Integer::Write(out, value.audio_tracks);
  }
};

}  // namespace physiolens::records

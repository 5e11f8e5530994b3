// Generated from scripts/records/descriptions/codec.ts by "npm run records". Do not edit.
// clang-format off
#pragma once

#include "codec/encoder.h"
#include "record_shapes.h"
#include "records/orientation.h"

namespace physiolens::records {

struct ByteRange {
  using Type = ByteRange;
  Pointer::Type data{};
  Integer::Type size{};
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
  Pointer::Type data{};
  Integer::Type stride{};
  static void Write(RecordWriter& out, const Type& value) {
    Pointer::Write(out, value.data);
    Integer::Write(out, value.stride);
  }
};

struct ImageRecord {
  using Type = ImageRecord;
  Pointer::Type format{};
  Integer::Type width{};
  Integer::Type height{};
  Flag::Type limited_range{};
  Integer::Type exif_orientation{};
  Array<records::PlaneRecord, 3>::Type planes{};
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
  Optional<records::ImageRecord>::Type image{};
  static void Write(RecordWriter& out, const Type& value) {
    Optional<records::ImageRecord>::Write(out, value.image);
  }
};

struct EncodedImage {
  using Type = EncodedImage;
  Optional<records::ByteRange>::Type bytes{};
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
  Number::Type position{};
  Number::Type offset{};
  Integer::Type size{};
  Number::Type pts{};
  Number::Type dts{};
  Flag::Type key{};
  Flag::Type hidden{};
  Flag::Type incomplete{};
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
  Integer::Type label{};
  Flag::Type key{};
  Flag::Type damaged{};
  Flag::Type reorders{};
  Pointer::Type format{};
  Integer::Type width{};
  Integer::Type height{};
  Integer::Type matrix{};
  Integer::Type range{};
  Integer::Type transfer{};
  Flag::Type interlaced{};
  Number::Type pixel_aspect{};
  records::Orientation::Type orientation{};
  Array<records::PlaneRecord, 3>::Type planes{};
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
  Pointer::Type container{};
  Pointer::Type codec{};
  Integer::Type width{};
  Integer::Type height{};
  Array<Integer, 2>::Type time_base{};
  records::Orientation::Type orientation{};
  Flag::Type has_decoder{};
  Number::Type stated_rate{};
  Integer::Type video_tracks{};
  Integer::Type audio_tracks{};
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

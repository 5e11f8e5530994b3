#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "codec/decoder.h"
#include "codec/demuxer.h"
#include "codec/image_decoder.h"
#include "codec/mp4_writer.h"

namespace physiolens {
namespace {

std::vector<std::uint8_t> written;

void WriteBytes(std::int64_t offset, const std::uint8_t* bytes, int size) {
  written.resize(std::max<std::size_t>(written.size(), offset + size));
  std::copy_n(bytes, size, &written.at(offset));
}

int ReadBytes(std::int64_t offset, std::uint8_t* into, int size) {
  std::copy_n(&written.at(offset), size, into);
  return size;
}

TEST_CASE("an MP4 of odd size keeps each picture's level and time, from a late start") {
  constexpr int kWidth = 33, kHeight = 17;
  const std::vector<std::int64_t> ticks = {600007, 602000, 602001, 900000};
  written.clear();
  Mp4Writer writer(WriteBytes);
  REQUIRE(writer.Open(kWidth, kHeight, 2) >= 0);
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    const std::vector<std::uint8_t> pixels(kWidth * kHeight + 2 * 17 * 9, 40 + 50 * i);
    REQUIRE(writer.Add(pixels.data(), ticks[i], i + 1 < ticks.size() ? ticks[i + 1] - ticks[i] : 2000) >= 0);
  }
  REQUIRE(writer.Finish() >= 0);

  Demuxer demuxer(ReadBytes, static_cast<std::int64_t>(written.size()));
  REQUIRE(demuxer.Open(false) == 0);
  CHECK(demuxer.stream().time_base.den == kTicksPerSecond);
  CHECK(demuxer.stream().codecpar->color_space == AVCOL_SPC_SMPTE170M);
  Decoder decoder;
  REQUIRE(decoder.Open(*demuxer.stream().codecpar) == 0);
  for (int i = 0; i < 4; ++i) {
    REQUIRE(demuxer.ReadPacket() == 0);
    CHECK(demuxer.packet().pts == ticks[i]);
    REQUIRE(decoder.Send(demuxer.packet(), i) == 0);
    REQUIRE(decoder.Receive() == 0);
    CHECK(decoder.frame().width == kWidth);
    CHECK(std::abs(decoder.frame().data[0][0] - (40 + 50 * i)) <= 1);
  }
  CHECK(demuxer.ReadPacket() == AVERROR_EOF);
}

TEST_CASE("a video too wide for MPEG-4 is refused") {
  Mp4Writer writer(WriteBytes);
  CHECK(writer.Open(8192, 16, 2) < 0);
}

TEST_CASE("PNG is exact, JPEG is close, and half of either is an error") {
  constexpr int kSide = 61;
  std::vector<std::uint8_t> pixels(std::size_t{3} * kSide * kSide);
  for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = 2 * (i % kSide) + i / kSide % kSide;
  const FramePtr frame(av_frame_alloc());
  for (const Encoding encoding : {Encoding::kPngRgb, Encoding::kPngGrey, Encoding::kJpeg}) {
    const bool jpeg = encoding == Encoding::kJpeg;
    const AVCodecID codec = jpeg ? AV_CODEC_ID_MJPEG : AV_CODEC_ID_PNG;
    Encoder encoder;
    REQUIRE(encoder.Open({encoding, kSide, kSide, 1}) == 0);
    REQUIRE(encoder.Encode(pixels.data(), 0) == 0);
    REQUIRE(DecodeImage(codec, encoder.packet().data, encoder.packet().size, *frame) == 0);
    CHECK(ExifOrientation(*frame) == 1);
    const int row_bytes = encoding == Encoding::kPngRgb ? 3 * kSide : kSide;
    int worst = 0;
    for (int i = 0; i < row_bytes * kSide; ++i) {
      worst = std::max(worst, std::abs(frame->data[0][i / row_bytes * frame->linesize[0] + i % row_bytes] - pixels[i]));
    }
    CHECK(worst <= (jpeg ? 2 : 0));
    CHECK(DecodeImage(codec, encoder.packet().data, encoder.packet().size / 2, *frame) < 0);
  }
}

}  // namespace
}  // namespace physiolens

#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "codec/decoder.h"
#include "codec/demuxer.h"
#include "codec/pixel_formats.h"

namespace physiolens {
namespace {

std::vector<std::uint8_t> file;
std::int64_t bytes_read = 0;

int ReadFile(std::int64_t offset, std::uint8_t* into, int size) {
  std::copy_n(&file.at(offset), size, into);
  bytes_read += size;
  return size;
}

std::int64_t Load(const std::string& name) {
  std::ifstream stream(FIXTURES "/video/" + name, std::ios::binary);
  file.assign(std::istreambuf_iterator<char>(stream), {});
  return static_cast<std::int64_t>(file.size());
}

// The labels of the pictures that the rest of a file decodes to.
std::vector<int> DecodeRest(Demuxer& demuxer, Decoder& decoder) {
  std::vector<int> labels;
  for (int label = 0, more = 1; more; ++label) {
    more = demuxer.ReadPacket() == 0;
    more ? decoder.Send(demuxer.packet(), label) : decoder.SendEnd();
    while (decoder.Receive() == 0) {
      CHECK(PixelFormatName(decoder.frame().format) != nullptr);
      labels.push_back(decoder.label());
    }
  }
  return labels;
}

}  // namespace

TEST_CASE("every frame comes out, in a named format") {
  const std::pair<const char*, std::size_t> clips[] = {{"h264-b-frames.avi", 40}, {"wmv2.wmv", 40},
                                                       {"vp9-odd-size.webm", 40}, {"raw-palette.avi", 3},
                                                       {"raw-bgr.avi", 3},        {"png-48bit.mov", 2}};
  for (const auto& [name, frames] : clips) {
    Demuxer demuxer(ReadFile, Load(name));
    Decoder decoder;
    REQUIRE(demuxer.Open(false) == 0);
    REQUIRE(decoder.Open(*demuxer.stream().codecpar) == 0);
    CHECK(DecodeRest(demuxer, decoder).size() == frames);
  }
}

TEST_CASE("no picture from before a reset comes out after it") {
  Demuxer demuxer(ReadFile, Load("hevc-hdr-10bit.mov"));
  Decoder decoder;
  REQUIRE(demuxer.Open(false) == 0);
  REQUIRE(decoder.Open(*demuxer.stream().codecpar) == 0);
  while (demuxer.ReadPacket() == 0) {
    decoder.Send(demuxer.packet(), 99);
    while (decoder.Receive() == 0) continue;
  }
  decoder.SendEnd();
  REQUIRE(decoder.Receive() == 0);
  decoder.Reset();
  REQUIRE(demuxer.Open(false) == 0);
  const std::vector<int> labels = DecodeRest(demuxer, decoder);
  CHECK(labels.size() == 6);
  CHECK(std::count(labels.begin(), labels.end(), 99) == 0);
}

TEST_CASE("from its headers alone, H.264 comes out in the same order, and leaves no complaint behind") {
  std::vector<int> orders[2];
  for (const bool headers_only : {true, false}) {
    Demuxer demuxer(ReadFile, Load("h264-b-frames.avi"));
    Decoder decoder;
    REQUIRE(demuxer.Open(false) == 0);
    REQUIRE(decoder.Open(*demuxer.stream().codecpar) == 0);
    decoder.DecodeHeadersOnly(headers_only);
    orders[headers_only ? 0 : 1] = DecodeRest(demuxer, decoder);
    CHECK(LoggedError().empty() != headers_only);
    decoder.DecodeHeadersOnly(false);
    CHECK(LoggedError().empty());
  }
  CHECK(orders[0] == orders[1]);
  CHECK_FALSE(std::is_sorted(orders[0].begin(), orders[0].end()));
}

TEST_CASE("listing an MP4 reads none of its frames") {
  Demuxer demuxer(ReadFile, Load("h264-variable-rate.mp4"));
  REQUIRE(demuxer.Open(true) == 0);
  bytes_read = 0;
  int packets = 0;
  while (demuxer.ReadPacket() == 0) ++packets;
  CHECK(packets == 40);
  CHECK(bytes_read == 0);
}

TEST_CASE("what is no video is refused with its reason") {
  CHECK(Demuxer(ReadFile, Load("expected.json")).Open(false) == AVERROR_DEMUXER_NOT_FOUND);
  CHECK(Demuxer(ReadFile, Load("unsupported-audio-only.mp4")).Open(false) == AVERROR_STREAM_NOT_FOUND);
}

}  // namespace physiolens

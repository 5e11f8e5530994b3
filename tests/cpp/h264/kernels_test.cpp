// Each kernel against FFmpeg's C version, on the same random pixels.
#include "h264/kernels.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names.
extern "C" {
void __real_ff_h264qpel_init(H264QpelContext* table, int bit_depth);
void __real_ff_h264chroma_init(H264ChromaContext* table, int bit_depth);
void __real_ff_h264dsp_init(H264DSPContext* table, int bit_depth, int chroma_format);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace physiolens {
namespace {

constexpr std::ptrdiff_t kStride = 64, kOrigin = 8 * kStride + 16, kBytes = 32 * kStride;

int Between(int low, int high) {
  static std::mt19937 random(1);
  return low + static_cast<int>(random() % (high - low + 1));
}

// Noise of any strength about any level, so that clipping and every threshold are met.
std::vector<std::uint8_t> Pixels(int depth = 8) {
  const int top = (1 << depth) - 1, level = Between(0, top), spread = 1 << Between(0, depth + 2);
  std::vector<std::uint8_t> bytes(kBytes);
  for (std::size_t i = 0; i < bytes.size(); i += depth > 8 ? 2 : 1) {
    const int value = std::clamp(level + Between(-spread, spread), 0, top);
    bytes[i] = value;
    if (depth > 8) bytes[i + 1] = value >> 8;
  }
  return bytes;
}

// `call` runs one table's function on a block.
template <typename Function, typename Call>
void Compare(Function ours, Function theirs, Call call, int depth = 8) {
  REQUIRE(ours != theirs);
  std::vector<std::uint8_t> expected = Pixels(depth), actual = expected;
  call(theirs, &expected[kOrigin]);
  call(ours, &actual[kOrigin]);
  REQUIRE(actual == expected);
}

}  // namespace

TEST_CASE("luma prediction equals FFmpeg's") {
  for (const int depth : {8, 8, 8, 8, 9, 10, 12, 14}) {
    H264QpelContext ours, theirs;
    ff_h264qpel_init(&ours, depth);
    __real_ff_h264qpel_init(&theirs, depth);
    for (int trial = 0; trial < 4 * 48; ++trial) {
      const int size = trial / 16 % 3, position = trial % 16;
      const std::vector<std::uint8_t> source = Pixels(depth);
      const auto call = [&](qpel_mc_func predict, std::uint8_t* to) { predict(to, &source[kOrigin], kStride); };
      Compare(ours.put_h264_qpel_pixels_tab[size][position], theirs.put_h264_qpel_pixels_tab[size][position], call,
              depth);
      Compare(ours.avg_h264_qpel_pixels_tab[size][position], theirs.avg_h264_qpel_pixels_tab[size][position], call,
              depth);
    }
  }
}

TEST_CASE("so does its centre sample on the stripes that drive the filters furthest") {
  H264QpelContext ours, theirs;
  ff_h264qpel_init(&ours, 8);
  __real_ff_h264qpel_init(&theirs, 8);
  // A period of three matches the signs of the six taps. Each row has these stripes, or their negative.
  for (int negatives = 0; negatives < 64; ++negatives) {
    std::vector<std::uint8_t> source(kBytes);
    for (std::ptrdiff_t i = 0; i < kBytes; ++i) {
      source[i] = (i % kStride % 3 == 1) == ((negatives >> i / kStride % 6 & 1) == 1) ? 255 : 0;
    }
    const auto call = [&](qpel_mc_func predict, std::uint8_t* to) { predict(to, &source[kOrigin], kStride); };
    Compare(ours.put_h264_qpel_pixels_tab[0][10], theirs.put_h264_qpel_pixels_tab[0][10], call);
  }
}

TEST_CASE("chroma prediction equals FFmpeg's") {
  H264ChromaContext ours, theirs;
  ff_h264chroma_init(&ours, 8);
  __real_ff_h264chroma_init(&theirs, 8);
  for (int trial = 0; trial < 512; ++trial) {
    const int size = trial / 64 % 2, height = 2 << Between(0, 3);
    const std::vector<std::uint8_t> source = Pixels();
    const auto call = [&](h264_chroma_mc_func predict, std::uint8_t* to) {
      predict(to, &source[kOrigin], kStride, height, trial % 8, trial / 8 % 8);
    };
    Compare(ours.put_h264_chroma_pixels_tab[size], theirs.put_h264_chroma_pixels_tab[size], call);
    Compare(ours.avg_h264_chroma_pixels_tab[size], theirs.avg_h264_chroma_pixels_tab[size], call);
  }
}

TEST_CASE("weighting and deblocking equal FFmpeg's") {
  H264DSPContext ours, theirs;
  ff_h264dsp_init(&ours, 8, 1);
  __real_ff_h264dsp_init(&theirs, 8, 1);
  for (int trial = 0; trial < 600; ++trial) {
    const int size = trial % 2, shift = Between(0, 7), weight = Between(-128, 128), offset = Between(-128, 127);
    Compare(ours.weight_pixels_tab[size], theirs.weight_pixels_tab[size],
            [&](auto weigh, std::uint8_t* to) { weigh(to, kStride, 8, shift, weight, offset); });
    std::vector<std::uint8_t> other = Pixels();
    const int other_weight = Between(std::max(-128, -128 - weight), std::min(128, 128 - weight));
    Compare(ours.biweight_pixels_tab[size], theirs.biweight_pixels_tab[size], [&](auto weigh, std::uint8_t* to) {
      weigh(to, &other[kOrigin], kStride, 16, shift, weight, other_weight, 2 * offset + size);
    });

    const int alpha = Between(0, 255), beta = Between(0, 18);
    std::int8_t limits[4];
    for (std::int8_t& limit : limits) limit = static_cast<std::int8_t>(std::max(-1, Between(-6, 25) / Between(1, 4)));
    for (const auto filter : {&H264DSPContext::v_loop_filter_luma, &H264DSPContext::h_loop_filter_luma,
                              &H264DSPContext::v_loop_filter_chroma, &H264DSPContext::h_loop_filter_chroma}) {
      Compare(ours.*filter, theirs.*filter, [&](auto run, std::uint8_t* to) { run(to, kStride, alpha, beta, limits); });
    }
    for (const auto filter :
         {&H264DSPContext::v_loop_filter_luma_intra, &H264DSPContext::h_loop_filter_luma_intra,
          &H264DSPContext::v_loop_filter_chroma_intra, &H264DSPContext::h_loop_filter_chroma_intra}) {
      Compare(ours.*filter, theirs.*filter, [&](auto run, std::uint8_t* to) { run(to, kStride, alpha, beta); });
    }
  }
}

TEST_CASE("transforms equal FFmpeg's") {
  H264DSPContext ours, theirs;
  ff_h264dsp_init(&ours, 8, 1);
  __real_ff_h264dsp_init(&theirs, 8, 1);
  int offsets[48];
  for (int i = 0; i < 48; ++i)
    offsets[i] = (i & 1) * 4 + (i & 4) * 2 + ((i & 2) * 2 + (i & 8)) * static_cast<int>(kStride);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::int16_t> coefficients(768);
    for (std::int16_t& value : coefficients) value = static_cast<std::int16_t>(Between(0, 5) ? 0 : Between(-600, 600));
    std::uint8_t counts[120];
    for (std::uint8_t& count : counts) count = Between(0, 2);
    std::vector<std::vector<std::int16_t>> left_over;
    const auto blocks = [&] { return left_over.emplace_back(coefficients).data(); };
    for (const auto add :
         {&H264DSPContext::idct_add16, &H264DSPContext::idct_add16intra, &H264DSPContext::idct8_add4}) {
      Compare(ours.*add, theirs.*add, [&](auto run, std::uint8_t* to) { run(to, offsets, blocks(), kStride, counts); });
    }
    Compare(ours.idct_add8, theirs.idct_add8, [&](auto run, std::uint8_t* to) {
      std::uint8_t* planes[] = {to, to + 16};
      run(planes, offsets, blocks(), kStride, counts);
    });
    for (std::size_t i = 0; i < left_over.size(); i += 2) REQUIRE(left_over[i] == left_over[i + 1]);
  }
}

}  // namespace physiolens

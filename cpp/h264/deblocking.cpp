// The deblocking filter: H.264, 8.7.2.3 and 8.7.2.4. The eight rows of an edge are p3 p2 p1 p0 q0 q1 q2 q3.
#include "h264/kernels.h"
#include "h264/lanes.h"

namespace physiolens::h264 {
namespace {

using Edge = Row[8];

struct Thresholds {
  Row alpha, beta;
};

PL_INLINE Row IsFiltered(const Edge& e, const Thresholds& t) {
  return (Abs(e[3] - e[4]) < t.alpha) & (Abs(e[2] - e[3]) < t.beta) & (Abs(e[5] - e[4]) < t.beta);
}

PL_INLINE void MoveInnerPair(Edge& e, Row limit) {
  const Row delta = Within(limit, ((e[4] - e[3]) * 4 + (e[2] - e[5]) + 4) >> 3);
  e[3] += delta;
  e[4] -= delta;
}

// A negative `tc0` leaves its samples alone.
PL_INLINE void FilterLuma(Edge& e, const Thresholds& t, Row tc0) {
  const Row on = IsFiltered(e, t) & (tc0 >= 0);
  const Row p_side = on & (Abs(e[1] - e[3]) < t.beta), q_side = on & (Abs(e[6] - e[4]) < t.beta);
  const Row middle = Mean(e[3], e[4]);
  const Row p1_change = p_side & Within(tc0, ((e[1] + middle) >> 1) - e[2]);
  const Row q1_change = q_side & Within(tc0, ((e[6] + middle) >> 1) - e[5]);
  MoveInnerPair(e, on & (tc0 - p_side - q_side));  // A true mask is −1.
  e[2] += p1_change;
  e[5] += q1_change;
}

// One side of the strong filter: s0 to s3 run away from the edge, and o0 and o1 on the other side.
PL_INLINE void FilterStrongSide(Row on, Row strong, Row& s0, Row& s1, Row& s2, Row s3, Row o0, Row o1) {
  const Row inner = s1 + s0 + o0;
  s0 = Select(strong, (s2 + 2 * inner + o1 + 4) >> 3, Select(on, (2 * s1 + s0 + o1 + 2) >> 2, s0));
  s1 = Select(strong, (s2 + inner + 2) >> 2, s1);
  s2 = Select(strong, (2 * s3 + 3 * s2 + inner + 4) >> 3, s2);
}

PL_INLINE void FilterLumaIntra(Edge& e, const Thresholds& t) {
  const Row on = IsFiltered(e, t), near = on & (Abs(e[3] - e[4]) < (t.alpha >> 2) + 2);
  const Row p0 = e[3], p1 = e[2];
  FilterStrongSide(on, near & (Abs(e[1] - p0) < t.beta), e[3], e[2], e[1], e[0], e[4], e[5]);
  FilterStrongSide(on, near & (Abs(e[6] - e[4]) < t.beta), e[4], e[5], e[6], e[7], p0, p1);
}

// Eight samples of an edge. A horizontal one reads `kRead` rows on each side and writes `kWritten`; a vertical one is
// transposed into that shape and back.
template <bool kVertical, int kRead, int kWritten, typename Filter>
PL_INLINE void FilterEight(std::uint8_t* q0, std::ptrdiff_t stride, Filter filter) {
  std::uint8_t* first = kVertical ? q0 - 4 : q0;
  constexpr int kOrigin = kVertical ? 0 : 4;
  Edge edge = {};
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) {
    if (kVertical || (i >= 4 - kRead && i < 4 + kRead)) edge[i] = LoadPixels(first + (i - kOrigin) * stride);
  }
  if (kVertical) Transpose(edge);
  filter(edge);
  if (kVertical) Transpose(edge);
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) {
    if (kVertical || (i >= 4 - kWritten && i < 4 + kWritten)) StorePixels(first + (i - kOrigin) * stride, edge[i]);
  }
}

template <bool kVertical>
void Luma(std::uint8_t* q0, std::ptrdiff_t stride, int alpha, int beta, std::int8_t* tc0) {
  for (int half = 0; half < 2; ++half, tc0 += 2, q0 += 8 * (kVertical ? stride : 1)) {
    if ((tc0[0] & tc0[1]) < 0) continue;
    const Row limits = Select(Row{-1, -1, -1, -1}, Splat(tc0[0]), Splat(tc0[1]));
    FilterEight<kVertical, 3, 2>(q0, stride, [&](Edge& e) { FilterLuma(e, {Splat(alpha), Splat(beta)}, limits); });
  }
}

template <bool kVertical>
void LumaIntra(std::uint8_t* q0, std::ptrdiff_t stride, int alpha, int beta) {
  for (int half = 0; half < 2; ++half, q0 += 8 * (kVertical ? stride : 1)) {
    FilterEight<kVertical, 4, 3>(q0, stride, [&](Edge& e) { FilterLumaIntra(e, {Splat(alpha), Splat(beta)}); });
  }
}

// FFmpeg passes chroma's limits with the standard's 1 already added.
template <bool kVertical>
void Chroma(std::uint8_t* q0, std::ptrdiff_t stride, int alpha, int beta, std::int8_t* tc) {
  const Row limits = Max(Row{tc[0], tc[0], tc[1], tc[1], tc[2], tc[2], tc[3], tc[3]}, Row{});
  FilterEight<kVertical, 2, 1>(q0, stride,
                               [&](Edge& e) { MoveInnerPair(e, limits & IsFiltered(e, {Splat(alpha), Splat(beta)})); });
}

template <bool kVertical>
void ChromaIntra(std::uint8_t* q0, std::ptrdiff_t stride, int alpha, int beta) {
  FilterEight<kVertical, 2, 1>(q0, stride, [&](Edge& e) {
    const Row on = IsFiltered(e, {Splat(alpha), Splat(beta)});
    e[3] = Select(on, (2 * e[2] + e[3] + e[5] + 2) >> 2, e[3]);
    e[4] = Select(on, (2 * e[5] + e[4] + e[2] + 2) >> 2, e[4]);
  });
}

}  // namespace

// FFmpeg names a filter by the direction in which it works, which is across its edge.
void UseDeblocking(H264DSPContext& table, bool chroma_420) {
  table.v_loop_filter_luma = Luma<false>;
  table.h_loop_filter_luma = Luma<true>;
  table.v_loop_filter_luma_intra = LumaIntra<false>;
  table.h_loop_filter_luma_intra = LumaIntra<true>;
  table.v_loop_filter_chroma = Chroma<false>;
  table.v_loop_filter_chroma_intra = ChromaIntra<false>;
  if (!chroma_420) return;
  table.h_loop_filter_chroma = Chroma<true>;
  table.h_loop_filter_chroma_intra = ChromaIntra<true>;
}

}  // namespace physiolens::h264

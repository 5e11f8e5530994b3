#include "image/picture.h"

namespace physiolens {

// The quantisation and matrix equations of ITU-T H.273.
ColourTransform ToRgbTransform(const ColourSpace& colour) {
  const double unit = 1 << (colour.bit_depth - 8), top = (1 << colour.bit_depth) - 1;
  const double gain = 255 / (colour.full_range ? top : 219 * unit);
  const double black = colour.full_range ? 0 : -16 * unit * gain;
  if (colour.model == ColourModel::kRgb) return {{{gain, 0, 0, black}, {0, gain, 0, black}, {0, 0, gain, black}}};

  const double chroma_gain = colour.model == ColourModel::kGrey ? 0 : 255 / (colour.full_range ? top : 224 * unit);
  const double red_v = 2 * (1 - colour.kr) * chroma_gain, blue_u = 2 * (1 - colour.kb) * chroma_gain;
  const double kg = 1 - colour.kr - colour.kb;
  const auto row = [&](double u, double v) { return std::array<double, 4>{gain, u, v, black - 128 * unit * (u + v)}; };
  return {row(0, red_v), row(-blue_u * colour.kb / kg, -red_v * colour.kr / kg), row(blue_u, 0)};
}

}  // namespace physiolens

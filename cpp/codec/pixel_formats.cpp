#include "codec/pixel_formats.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <vector>

namespace physiolens {
namespace {

struct NamedFormat {
  AVPixelFormat format;
  const char* name;
};

// Alpha planes are ignored, so a format with one has the name of the same without it.
// clang-format off
constexpr NamedFormat kFormats[] = {
    {AV_PIX_FMT_YUV420P, "I420"}, {AV_PIX_FMT_YUVJ420P, "I420"}, {AV_PIX_FMT_YUVA420P, "I420"},
    {AV_PIX_FMT_YUV422P, "I422"}, {AV_PIX_FMT_YUVJ422P, "I422"}, {AV_PIX_FMT_YUVA422P, "I422"},
    {AV_PIX_FMT_YUV444P, "I444"}, {AV_PIX_FMT_YUVJ444P, "I444"}, {AV_PIX_FMT_YUVA444P, "I444"},
    {AV_PIX_FMT_YUV440P, "I440"}, {AV_PIX_FMT_YUVJ440P, "I440"},
    {AV_PIX_FMT_YUV411P, "I411"}, {AV_PIX_FMT_YUVJ411P, "I411"},
    {AV_PIX_FMT_YUV420P10LE, "I420P10"}, {AV_PIX_FMT_YUV420P12LE, "I420P12"}, {AV_PIX_FMT_YUV420P16LE, "I420P16"},
    {AV_PIX_FMT_YUV422P10LE, "I422P10"}, {AV_PIX_FMT_YUV422P12LE, "I422P12"}, {AV_PIX_FMT_YUV422P16LE, "I422P16"},
    {AV_PIX_FMT_YUV444P10LE, "I444P10"}, {AV_PIX_FMT_YUV444P12LE, "I444P12"}, {AV_PIX_FMT_YUV444P16LE, "I444P16"},
    {AV_PIX_FMT_GRAY8, "GRAY"}, {AV_PIX_FMT_GRAY10LE, "GRAYP10"}, {AV_PIX_FMT_GRAY12LE, "GRAYP12"},
    {AV_PIX_FMT_GRAY16LE, "GRAYP16"},
    {AV_PIX_FMT_GBRP, "GBR"}, {AV_PIX_FMT_GBRP10LE, "GBRP10"}, {AV_PIX_FMT_GBRP12LE, "GBRP12"},
    {AV_PIX_FMT_GBRP16LE, "GBRP16"},
    {AV_PIX_FMT_NV12, "NV12"}, {AV_PIX_FMT_NV21, "NV21"}, {AV_PIX_FMT_YUYV422, "YUY2"}, {AV_PIX_FMT_UYVY422, "UYVY"},
    {AV_PIX_FMT_RGB24, "RGB"}, {AV_PIX_FMT_RGBA, "RGBA"}, {AV_PIX_FMT_RGB0, "RGBX"},
    {AV_PIX_FMT_BGR24, "BGR"}, {AV_PIX_FMT_BGRA, "BGRA"}, {AV_PIX_FMT_BGR0, "BGRX"},
};
// clang-format on

AVPixelFormat PlanarEquivalent(const AVPixFmtDescriptor& from) {
  const bool deep = from.comp[0].depth > 8;
  if (from.flags & (AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_XYZ) || from.comp[0].depth > 16) {
    return AV_PIX_FMT_NONE;
  }
  if (from.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) return deep ? AV_PIX_FMT_GBRP16LE : AV_PIX_FMT_GBRP;
  if (from.nb_components < 3) return deep ? AV_PIX_FMT_GRAY16LE : AV_PIX_FMT_GRAY8;
  return deep ? AV_PIX_FMT_YUV444P16LE : AV_PIX_FMT_YUV444P;
}

void UnpackComponent(const AVFrame& source, const AVPixFmtDescriptor& from, int index, const AVComponentDescriptor& to,
                     AVFrame& target) {
  const bool palette = from.flags & AV_PIX_FMT_FLAG_PAL;
  const int shift_x = index > 0 ? from.log2_chroma_w : 0, shift_y = index > 0 ? from.log2_chroma_h : 0;
  const std::uint32_t from_top = (1U << from.comp[palette ? 0 : index].depth) - 1, to_top = (1U << to.depth) - 1;
  // Limited-range levels scale by powers of two; full-range ones so that white stays white.
  const bool limited =
      source.color_range == AVCOL_RANGE_MPEG ||
      (source.color_range != AVCOL_RANGE_JPEG && from.nb_components >= 3 && !(from.flags & AV_PIX_FMT_FLAG_RGB));
  const std::uint8_t* planes[] = {source.data[0], source.data[1], source.data[2], source.data[3]};
  std::vector<std::uint16_t> line(AV_CEIL_RSHIFT(source.width, shift_x));

  for (int y = 0; y < source.height; ++y) {
    av_read_image_line(line.data(), planes, source.linesize, &from, 0, y >> shift_y, palette ? 0 : index,
                       static_cast<int>(line.size()), 0);
    std::uint8_t* out = target.data[to.plane] + std::ptrdiff_t{y} * target.linesize[to.plane];
    for (int x = 0; x < source.width; ++x, out += to.step) {
      std::uint32_t value = line[x >> shift_x];
      if (palette) value = source.data[1][4 * value + 2 - index];  // Entries are B, G, R, A.
      if (source.format == AV_PIX_FMT_MONOWHITE) value ^= 1;
      value = limited ? value * (to_top + 1) / (from_top + 1) : (value * to_top + from_top / 2) / from_top;
      std::memcpy(out, &value, to.step);
    }
  }
}

}  // namespace

const char* PixelFormatName(int format) {
  const auto* found = std::find_if(std::begin(kFormats), std::end(kFormats),
                                   [&](const NamedFormat& named) { return named.format == format; });
  return found == std::end(kFormats) ? nullptr : found->name;
}

int MakeReadable(AVFrame& frame) {
  const bool named = PixelFormatName(frame.format) != nullptr;
  if (named && frame.linesize[0] > 0) return 0;

  const AVPixFmtDescriptor* from = av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  const FramePtr target(av_frame_alloc());
  if (!target) return AVERROR(ENOMEM);
  target->format = named ? frame.format : from != nullptr ? PlanarEquivalent(*from) : AV_PIX_FMT_NONE;
  if (target->format == AV_PIX_FMT_NONE) return AVERROR_PATCHWELCOME;
  target->width = frame.width;
  target->height = frame.height;
  if (const int status = av_frame_get_buffer(target.get(), 0); status < 0) return status;
  if (const int status = av_frame_copy_props(target.get(), &frame); status < 0) return status;

  if (named) {
    if (const int status = av_frame_copy(target.get(), &frame); status < 0) return status;
  } else {
    const AVPixFmtDescriptor& to = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(target->format));
    for (int i = 0; i < to.nb_components; ++i) UnpackComponent(frame, *from, i, to.comp[i], *target);
  }
  av_frame_unref(&frame);
  av_frame_move_ref(&frame, target.get());
  return 0;
}

}  // namespace physiolens

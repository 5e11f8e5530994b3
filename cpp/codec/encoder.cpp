#include "codec/encoder.h"

extern "C" {
#include <libavutil/imgutils.h>
#include <libavutil/opt.h>
}

namespace physiolens {
namespace {

// About a second of ordinary video, so that a player can seek quickly.
constexpr int kFramesPerKeyframe = 30;

struct Recipe {
  AVCodecID codec;
  AVPixelFormat format;
  AVColorRange range;
};

constexpr Recipe kRecipes[] = {{AV_CODEC_ID_MPEG4, AV_PIX_FMT_YUV420P, AVCOL_RANGE_MPEG},
                               {AV_CODEC_ID_MJPEG, AV_PIX_FMT_YUV444P, AVCOL_RANGE_JPEG},
                               {AV_CODEC_ID_PNG, AV_PIX_FMT_RGB24, AVCOL_RANGE_JPEG},
                               {AV_CODEC_ID_PNG, AV_PIX_FMT_GRAY8, AVCOL_RANGE_JPEG}};

}  // namespace

int Encoder::Open(const EncoderSettings& settings) {
  ResetLoggedError();
  const Recipe& recipe = kRecipes[static_cast<int>(settings.encoding)];
  const AVCodec* codec = avcodec_find_encoder(recipe.codec);
  context_.reset(avcodec_alloc_context3(codec));
  if (!context_ || !packet_) return AVERROR(ENOMEM);
  context_->width = settings.width;
  context_->height = settings.height;
  context_->pix_fmt = recipe.format;
  context_->color_range = recipe.range;
  context_->sample_aspect_ratio = av_d2q(settings.pixel_aspect, 255);  // MPEG-4 has a byte for each term.
  context_->time_base = {1, kTicksPerSecond};
  context_->flags |= AV_CODEC_FLAG_BITEXACT;  // Leaves the library's version out of the file.

  if (recipe.codec == AV_CODEC_ID_PNG) {
    // On photographs, zlib's higher levels take several times as long for a few percent.
    context_->compression_level = 3;
    av_opt_set(context_->priv_data, "pred", "paeth", 0);
  } else {
    context_->flags |= AV_CODEC_FLAG_QSCALE;
    context_->global_quality = settings.quantiser * FF_QP2LAMBDA;
    context_->qmin = 1;
  }
  if (recipe.codec == AV_CODEC_ID_MPEG4) {
    context_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    context_->gop_size = kFramesPerKeyframe;
    context_->max_b_frames = 0;
    // The container gets a colour tag only if all three are known. Without one, players guess the matrix by size.
    context_->colorspace = AVCOL_SPC_SMPTE170M;
    context_->color_primaries = AVCOL_PRI_BT709;
    context_->color_trc = AVCOL_TRC_BT709;
  }
  return avcodec_open2(context_.get(), codec, nullptr);
}

int Encoder::Encode(const std::uint8_t* pixels, std::int64_t ticks) {
  const FramePtr frame(av_frame_alloc());
  if (!frame) return AVERROR(ENOMEM);
  frame->format = context_->pix_fmt;
  frame->width = context_->width;
  frame->height = context_->height;
  frame->color_range = context_->color_range;
  frame->quality = context_->global_quality;
  frame->pts = ticks;
  // The frame does not own these planes, so FFmpeg copies them, with the padding that it needs.
  int status =
      av_image_fill_arrays(frame->data, frame->linesize, pixels, context_->pix_fmt, frame->width, frame->height, 1);
  if (status >= 0) status = avcodec_send_frame(context_.get(), frame.get());
  return status < 0 ? status : avcodec_receive_packet(context_.get(), packet_.get());
}

}  // namespace physiolens

#include "codec/decoder.h"

#include "codec/pixel_formats.h"
#include "h264/headers_only.h"

namespace physiolens {

int Decoder::Open(const AVCodecParameters& parameters, bool luma_only) {
  ResetLoggedError();
  const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
  if (codec == nullptr) return AVERROR_DECODER_NOT_FOUND;
  context_.reset(avcodec_alloc_context3(codec));
  if (!context_ || !frame_) return AVERROR(ENOMEM);
  if (const int status = avcodec_parameters_to_context(context_.get(), &parameters); status < 0) return status;
  context_->max_pixels = kMaxPixels;
  context_->flags |= AV_CODEC_FLAG_UNALIGNED;  // Crop exactly, not to the nearest aligned column.
  if (luma_only) context_->flags |= AV_CODEC_FLAG_GRAY;
  return avcodec_open2(context_.get(), codec, nullptr);
}

int Decoder::Send(AVPacket& packet, int label) {
  packet.pts = resets_ << 32 | label;
  packet.dts = AV_NOPTS_VALUE;
  packet.flags &= ~AV_PKT_FLAG_DISCARD;
  return avcodec_send_packet(context_.get(), &packet);
}

int Decoder::SendEnd() { return avcodec_send_packet(context_.get(), nullptr); }

int Decoder::Receive() {
  for (;;) {
    if (const int status = avcodec_receive_frame(context_.get(), frame_.get()); status < 0) return status;
    // The HEVC decoder hands out pictures that were already queued when it was flushed.
    if (frame_->pts >> 32 == resets_) return MakeReadable(*frame_);
  }
}

void Decoder::Reset() {
  avcodec_flush_buffers(context_.get());
  ++resets_;
}

void Decoder::DecodeHeadersOnly(bool on) {
  if (context_->codec_id != AV_CODEC_ID_H264) return;
  h264::DecodeHeadersOnly(on);
  context_->error_concealment = on ? 0 : FF_EC_GUESS_MVS | FF_EC_DEBLOCK;  // The latter is FFmpeg's default.
  ResetLoggedError();
}

}  // namespace physiolens

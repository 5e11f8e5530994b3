#include "codec/frame_splitter.h"

#include <algorithm>
#include <cstring>

namespace physiolens {

int FrameSplitter::Open(const AVCodecParameters& parameters, bool bare, std::int64_t skip) {
  parser_.reset(av_parser_init(parameters.codec_id));
  context_.reset(avcodec_alloc_context3(nullptr));
  if (!context_ || !piece_) return AVERROR(ENOMEM);
  // A stream may start anywhere, so the parser's complaints say nothing about the file.
  context_->log_level_offset = AV_LOG_TRACE;
  bare_ = bare;
  bytes_split_ = skip;
  if (const int status = avcodec_parameters_to_context(context_.get(), &parameters); status < 0) return status;
  return parser_ ? 0 : AVERROR_DECODER_NOT_FOUND;
}

void FrameSplitter::Feed(AVPacket& piece) {
  av_packet_unref(piece_.get());
  av_packet_move_ref(piece_.get(), &piece);
  // A long piece comes in parts, which all have its position.
  if (starts_.empty() || piece_->pos > starts_.back().position) starts_.push_back({piece_->pos, bytes_fed_});
  piece_used_ = static_cast<int>(std::clamp<std::int64_t>(bytes_split_ - bytes_fed_, 0, piece_->size));
  bytes_fed_ += piece_->size;
}

int FrameSplitter::Next(AVPacket& frame) {
  std::uint8_t* data = nullptr;
  int size = 0;
  while (size == 0) {
    const int left = piece_->size - piece_used_;
    if (left == 0 && !finishing_) return AVERROR(EAGAIN);
    piece_used_ += av_parser_parse2(parser_.get(), context_.get(), &data, &size, piece_->data + piece_used_, left,
                                    piece_->pts, piece_->dts, piece_->pos);
    piece_used_ = std::min(piece_used_, piece_->size);
    piece_->pts = piece_->dts = AV_NOPTS_VALUE;
    if (left == 0 && (size == 0 || starts_.empty())) return AVERROR_EOF;
  }
  if (const int status = av_new_packet(&frame, size); status < 0) return status;
  std::memcpy(frame.data, data, size);
  Describe(frame);
  return 0;
}

void FrameSplitter::Describe(AVPacket& frame) {
  while (starts_.size() > 1 && starts_[1].bytes_before <= bytes_split_) starts_.pop_front();
  const std::int64_t offset = bytes_split_ - starts_[0].bytes_before;
  place_ = bare_ ? FramePlace{starts_[0].position + offset, 0} : FramePlace{starts_[0].position, offset};
  bytes_split_ += frame.size;

  frame.pos = place_.position;
  frame.pts = parser_->pts;
  frame.dts = parser_->dts;
  if (context_->codec_id == AV_CODEC_ID_GIF) {
    frame.pts = gif_time_;
    gif_time_ += parser_->duration;
  }
  if (parser_->key_frame == 1 || (parser_->key_frame < 0 && parser_->pict_type == AV_PICTURE_TYPE_I)) {
    frame.flags |= AV_PKT_FLAG_KEY;
  }

  // Only H.264's parser gives the fields of a picture one by one.
  const int structure = parser_->picture_structure;
  const bool field = context_->codec_id == AV_CODEC_ID_H264 &&
                     (structure == AV_PICTURE_STRUCTURE_TOP_FIELD || structure == AV_PICTURE_STRUCTURE_BOTTOM_FIELD);
  second_field_ = field && unpaired_field_ != AV_PICTURE_STRUCTURE_UNKNOWN && unpaired_field_ != structure;
  unpaired_field_ = field && !second_field_ ? structure : AV_PICTURE_STRUCTURE_UNKNOWN;
}

}  // namespace physiolens

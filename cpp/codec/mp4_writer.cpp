#include "codec/mp4_writer.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace physiolens {
namespace {

constexpr int kBufferBytes = 1 << 18;

}  // namespace

Mp4Writer::~Mp4Writer() {
  avformat_free_context(format_);
  if (io_ != nullptr) av_freep(static_cast<void*>(&io_->buffer));
  avio_context_free(&io_);
}

int Mp4Writer::Write(void* self, const std::uint8_t* bytes, int size) {
  Mp4Writer& writer = *static_cast<Mp4Writer*>(self);
  writer.write_(writer.position_, bytes, size);
  writer.position_ += size;
  return size;
}

std::int64_t Mp4Writer::Seek(void* self, std::int64_t offset, int whence) {
  if (whence != SEEK_SET || offset < 0) return AVERROR(EINVAL);
  return static_cast<Mp4Writer*>(self)->position_ = offset;
}

int Mp4Writer::Open(int width, int height, int quantiser, double pixel_aspect) {
  const EncoderSettings settings{Encoding::kMpeg4, width, height, quantiser, pixel_aspect};
  if (const int status = encoder_.Open(settings); status < 0) return status;
  if (const int status = avformat_alloc_output_context2(&format_, nullptr, "mp4", nullptr); status < 0) return status;
  auto* buffer = static_cast<std::uint8_t*>(av_malloc(kBufferBytes));
  io_ = avio_alloc_context(buffer, kBufferBytes, 1, this, nullptr, Write, Seek);
  AVStream* stream = avformat_new_stream(format_, nullptr);
  if (buffer == nullptr || io_ == nullptr || stream == nullptr) return AVERROR(ENOMEM);
  format_->pb = io_;
  format_->flags |= AVFMT_FLAG_BITEXACT;
  format_->flush_packets = 0;
  stream->time_base = encoder_.context().time_base;
  stream->sample_aspect_ratio = encoder_.context().sample_aspect_ratio;
  // The first frame's time is stored on the movie's clock, which otherwise counts whole milliseconds.
  av_opt_set_int(format_->priv_data, "movie_timescale", kTicksPerSecond, 0);
  const int status = avcodec_parameters_from_context(stream->codecpar, &encoder_.context());
  return status < 0 ? status : avformat_write_header(format_, nullptr);
}

int Mp4Writer::Add(const std::uint8_t* pixels, std::int64_t ticks, std::int64_t duration) {
  if (first_ticks_ < 0) first_ticks_ = ticks;
  // MPEG-4's own clock spends a bit on every second that has passed, so it starts at 0.
  if (const int status = encoder_.Encode(pixels, ticks - first_ticks_); status < 0) return status;
  AVPacket& packet = encoder_.packet();
  packet.pts = packet.dts = ticks;
  packet.duration = duration;
  return av_write_frame(format_, &packet);
}

int Mp4Writer::Finish() { return av_write_trailer(format_); }

}  // namespace physiolens

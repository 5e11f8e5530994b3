#include "codec/demuxer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace physiolens {
namespace {

constexpr int kBufferBytes = 1 << 15;

// The default video stream, or else the first. Cover art and chapter pictures do not count.
AVStream* FindVideo(const AVFormatContext& format) {
  AVStream* found = nullptr;
  for (unsigned i = 0; i < format.nb_streams; ++i) {
    AVStream* stream = format.streams[i];
    stream->discard = AVDISCARD_ALL;
    if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || stream->disposition & AV_DISPOSITION_ATTACHED_PIC)
      continue;
    if (found == nullptr || (stream->disposition & ~found->disposition & AV_DISPOSITION_DEFAULT)) found = stream;
  }
  if (found != nullptr) found->discard = AVDISCARD_DEFAULT;
  return found;
}

// VP9 Bitstream Specification, section 6.2 and annex B.
bool Vp9IsHidden(const std::uint8_t* data, int size) {
  const bool superframe = (data[size - 1] & 0xe0) == 0xc0;
  const int after_profile = (data[0] & 0x30) == 0x30 ? data[0] << 1 : data[0];
  const bool show_existing = after_profile & 0x08, show_frame = after_profile & 0x02;
  return !superframe && !show_existing && !show_frame;
}

}  // namespace

int Demuxer::ReadBytes(void* self, std::uint8_t* into, int size) {
  Demuxer& demuxer = *static_cast<Demuxer*>(self);
  if (demuxer.position_ >= demuxer.file_size_) return AVERROR_EOF;
  const AVIndexEntry* next =
      demuxer.skip_content_ ? avformat_index_get_entry(demuxer.stream_, demuxer.packets_read_) : nullptr;
  const bool skip = next != nullptr && next->pos == demuxer.position_ && next->size == size;
  size = static_cast<int>(std::min<std::int64_t>(size, demuxer.file_size_ - demuxer.position_));
  const int count = skip ? size : demuxer.read_(demuxer.position_, into, size);
  demuxer.position_ += count;
  return count > 0 ? count : AVERROR_EOF;
}

std::int64_t Demuxer::SeekBytes(void* self, std::int64_t offset, int whence) {
  Demuxer& demuxer = *static_cast<Demuxer*>(self);
  if (whence == AVSEEK_SIZE) return demuxer.file_size_;
  if (whence != SEEK_SET || offset < 0) return AVERROR(EINVAL);
  return demuxer.position_ = offset;
}

void Demuxer::Close() {
  avformat_close_input(&format_);
  if (io_ != nullptr) av_freep(static_cast<void*>(&io_->buffer));
  avio_context_free(&io_);
  stream_ = nullptr;
}

int Demuxer::Open(bool list_only) {
  Close();
  ResetLoggedError();
  position_ = packets_read_ = 0;
  skip_content_ = false;
  auto* buffer = static_cast<std::uint8_t*>(av_malloc(kBufferBytes));
  io_ = avio_alloc_context(buffer, kBufferBytes, 0, this, ReadBytes, nullptr, SeekBytes);
  format_ = avformat_alloc_context();
  if (buffer == nullptr || io_ == nullptr || format_ == nullptr || !packet_) return AVERROR(ENOMEM);
  format_->pb = io_;
  format_->flags |= AVFMT_FLAG_CUSTOM_IO | AVFMT_FLAG_NOFILLIN | AVFMT_FLAG_NOPARSE;

  const AVInputFormat* container = nullptr;
  if (av_probe_input_buffer2(io_, &container, "", nullptr, 0, 0) < 0) return AVERROR_DEMUXER_NOT_FOUND;
  if (const int status = avformat_open_input(&format_, "", container, nullptr); status < 0) return status;
  stream_ = FindVideo(*format_);
  if (stream_ == nullptr) return AVERROR_STREAM_NOT_FOUND;

  // Direct reads ask for exactly one packet's bytes, which is how ReadBytes knows them from the container's own.
  const AVCodecID codec = stream_->codecpar->codec_id;
  const bool has_table = std::strncmp(container->name, "mov", 3) == 0;
  io_->direct = skip_content_ = list_only && has_table && codec != AV_CODEC_ID_VP8 && codec != AV_CODEC_ID_VP9;
  return 0;
}

int Demuxer::ReadPacket() {
  while (stream_ != nullptr) {
    av_packet_unref(packet_.get());
    if (const int status = av_read_frame(format_, packet_.get()); status < 0) return status;
    if (packet_->stream_index != stream_->index) continue;
    ++packets_read_;
    // An empty packet holds the place of a dropped frame, and a decoder would take it for the end.
    if (packet_->size > 0) return 0;
  }
  return AVERROR_STREAM_NOT_FOUND;
}

int Demuxer::Seek(std::int64_t timestamp) {
  if (stream_ == nullptr) return AVERROR_STREAM_NOT_FOUND;
  return av_seek_frame(format_, stream_->index, timestamp, AVSEEK_FLAG_BACKWARD);
}

bool Demuxer::PacketIsHidden() const {
  if (packet_->flags & AV_PKT_FLAG_DISCARD) return true;  // Outside an edit list.
  const AVCodecID codec = stream_->codecpar->codec_id;
  if (codec == AV_CODEC_ID_VP8) return (packet_->data[0] & 0x10) == 0;  // show_frame: RFC 6386, section 9.1.
  return codec == AV_CODEC_ID_VP9 && Vp9IsHidden(packet_->data, packet_->size);
}

Orientation Demuxer::DisplayOrientation() const {
  const AVCodecParameters& codec = *stream_->codecpar;
  const AVPacketSideData* side =
      av_packet_side_data_get(codec.coded_side_data, codec.nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  std::array<std::int32_t, 9> matrix{};
  if (side == nullptr || side->size < sizeof matrix) return {};
  std::memcpy(matrix.data(), side->data, sizeof matrix);
  // A stored (x, y) is shown at (a·x + c·y, b·x + d·y).
  const double a = matrix[0], b = matrix[1], c = matrix[3], d = matrix[4];
  return std::abs(a) >= std::abs(b) ? Orientation{false, a < 0, d < 0} : Orientation{true, c < 0, b < 0};
}

}  // namespace physiolens

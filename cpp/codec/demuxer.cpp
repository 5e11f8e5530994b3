#include "codec/demuxer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <initializer_list>
#include <string_view>
#include <utility>

namespace physiolens {
namespace {

constexpr int kBufferBytes = 1 << 15;

// How far to look for video in a container that does not list its tracks.
constexpr std::int64_t kSearchBytes = 1 << 25;

// Cover art and chapter pictures are no tracks.
bool IsTrack(const AVStream& stream, AVMediaType type) {
  return stream.codecpar->codec_type == type && !(stream.disposition & AV_DISPOSITION_ATTACHED_PIC);
}

// The video stream with that number; for -1 the default one, or else the first.
AVStream* FindVideo(const AVFormatContext& format, int track) {
  AVStream* found = nullptr;
  int number = 0;
  for (unsigned i = 0; i < format.nb_streams; ++i) {
    AVStream* stream = format.streams[i];
    if (!IsTrack(*stream, AVMEDIA_TYPE_VIDEO)) continue;
    if (number++ == track) return stream;
    if (found == nullptr || (stream->disposition & ~found->disposition & AV_DISPOSITION_DEFAULT)) found = stream;
  }
  return track < 0 ? found : nullptr;
}

bool IsOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool IsBareStream(const char* container) { return IsOneOf(container, {"gif", "h264", "hevc", "m4v", "mpegvideo"}); }

// VP9 Bitstream Specification, section 6.2 and annex B.
bool Vp9IsHidden(const std::uint8_t* data, int size) {
  const bool superframe = (data[size - 1] & 0xe0) == 0xc0;
  const int after_profile = (data[0] & 0x30) == 0x30 ? data[0] << 1 : data[0];
  const bool show_existing = after_profile & 0x08, show_frame = after_profile & 0x02;
  return !superframe && !show_existing && !show_frame;
}

}  // namespace

Orientation OrientationOf(const std::uint8_t* matrix, std::size_t size) {
  std::array<std::int32_t, 9> values{};
  if (size < sizeof values) return {};
  std::memcpy(values.data(), matrix, sizeof values);
  // A stored (x, y) is shown at (a·x + c·y, b·x + d·y).
  const double a = values[0], b = values[1], c = values[3], d = values[4];
  return std::abs(a) >= std::abs(b) ? Orientation{false, a < 0, d < 0} : Orientation{true, c < 0, b < 0};
}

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
  splitter_.reset();
  piece_waits_ = false;
}

int Demuxer::Open(bool list_only, int track) {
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
  if (const int status = ChooseStream(track); status < 0) return status;
  // QuickTime has no tag of its own for BMP, so ts/media/video/pictures/reel.ts uses this one.
  if (stream_->codecpar->codec_tag == MKTAG('b', 'm', 'p', ' ')) stream_->codecpar->codec_id = AV_CODEC_ID_BMP;
  if (IsBareStream(container->name) || IsOneOf(container->name, {"mpeg", "mpegts"})) return StartSplitting(0);

  // Direct reads ask for exactly one packet's bytes, which is how ReadBytes knows them from the container's own.
  const AVCodecID codec = stream_->codecpar->codec_id;
  const bool has_table = std::strncmp(container->name, "mov", 3) == 0;
  io_->direct = skip_content_ = list_only && has_table && codec != AV_CODEC_ID_VP8 && codec != AV_CODEC_ID_VP9;
  return 0;
}

int Demuxer::ChooseStream(int track) {
  // Such a container makes a stream, or learns its codec, from its first packet.
  const bool read_first = format_->ctx_flags & AVFMTCTX_NOHEADER;
  while (read_first && !piece_waits_ && position_ < kSearchBytes) {
    av_packet_unref(packet_.get());
    if (av_read_frame(format_, packet_.get()) < 0) break;
    const AVStream* found = FindVideo(*format_, track);
    piece_waits_ = found != nullptr && found->index == packet_->stream_index && packet_->size > 0;
  }
  stream_ = FindVideo(*format_, track);
  for (unsigned i = 0; i < format_->nb_streams; ++i) {
    format_->streams[i]->discard = format_->streams[i] == stream_ ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  }
  return stream_ == nullptr ? AVERROR_STREAM_NOT_FOUND : 0;
}

int Demuxer::StartSplitting(std::int64_t skip) {
  const int status = splitter_.emplace().Open(*stream_->codecpar, IsBareStream(container()), skip);
  if (status < 0) splitter_.reset();
  // A codec without a parser has no decoder here either, and opening that will name it.
  return status == AVERROR_DECODER_NOT_FOUND ? 0 : status;
}

int Demuxer::ReadPiece() {
  if (std::exchange(piece_waits_, false)) return 0;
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

int Demuxer::ReadPacket() {
  if (!splitter_) {
    const int status = ReadPiece();
    if (status == 0 && IsOneOf(container(), {"yuv4mpegpipe"})) packet_->flags |= AV_PKT_FLAG_KEY;
    return status;
  }
  for (;;) {
    if (!piece_waits_) {
      av_packet_unref(packet_.get());
      if (const int status = splitter_->Next(*packet_); status != AVERROR(EAGAIN)) return status;
    }
    const int status = ReadPiece();
    if (status < 0 && status != AVERROR_EOF) return status;
    status == 0 ? splitter_->Feed(*packet_) : splitter_->Finish();
  }
}

int Demuxer::Seek(std::int64_t timestamp) {
  if (stream_ == nullptr) return AVERROR_STREAM_NOT_FOUND;
  piece_waits_ = false;
  return av_seek_frame(format_, stream_->index, timestamp, AVSEEK_FLAG_BACKWARD);
}

int Demuxer::Seek(FramePlace place) {
  if (!splitter_) return AVERROR(EINVAL);
  piece_waits_ = false;
  const int status = av_seek_frame(format_, stream_->index, place.position, AVSEEK_FLAG_BYTE);
  return status < 0 ? status : StartSplitting(place.offset);
}

int Demuxer::CountTracks(AVMediaType type) const {
  return static_cast<int>(std::count_if(format_->streams, format_->streams + format_->nb_streams,
                                        [&](const AVStream* stream) { return IsTrack(*stream, type); }));
}

AVRational Demuxer::PixelAspect(const AVFrame& frame) const {
  for (const AVRational& aspect : {stream_->sample_aspect_ratio, frame.sample_aspect_ratio}) {
    if (aspect.num > 0 && aspect.den > 0) return aspect;
  }
  return {0, 1};
}

bool Demuxer::PacketIsHidden() const {
  if (packet_->flags & AV_PKT_FLAG_DISCARD) return true;  // Outside an edit list.
  if (splitter_) return splitter_->second_field();
  const AVCodecID codec = stream_->codecpar->codec_id;
  if (codec == AV_CODEC_ID_VP8) return (packet_->data[0] & 0x10) == 0;  // show_frame: RFC 6386, section 9.1.
  return codec == AV_CODEC_ID_VP9 && Vp9IsHidden(packet_->data, packet_->size);
}

Orientation Demuxer::DisplayOrientation() const {
  const AVCodecParameters& codec = *stream_->codecpar;
  const AVPacketSideData* side =
      av_packet_side_data_get(codec.coded_side_data, codec.nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  return side == nullptr ? Orientation{} : OrientationOf(side->data, side->size);
}

}  // namespace physiolens

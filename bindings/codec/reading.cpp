// The other side is ts/media/video/read/codec-session.ts. An instance of the module reads one file.
//
// The functions that read can be suspended while JavaScript waits for bytes (see cmake/codec.cmake).
#include <cmath>

#include "abi.h"
#include "codec/decoder.h"
#include "codec/demuxer.h"
#include "codec/pixel_formats.h"
#include "frame_planes.h"
#include "records/codec.h"

extern "C" int PL_IMPORT(read_bytes)(double offset, std::uint8_t* into, int size);

namespace physiolens {
namespace {

Demuxer* demuxer = nullptr;
Decoder* decoder = nullptr;

int ReadFromHost(std::int64_t offset, std::uint8_t* into, int size) {
  return read_bytes(static_cast<double>(offset), into, size);
}

using Status = records::CodecStatus::Type;

Status StatusOf(int code) {
  switch (code > 0 ? 0 : code) {
    case 0:
      return Status::kOk;
    case AVERROR(EAGAIN):
      return Status::kAgain;
    case AVERROR_EOF:
      return Status::kEnd;
    case AVERROR(ENOMEM):
      return Status::kNoMemory;
    case AVERROR_DEMUXER_NOT_FOUND:
      return Status::kNoContainer;
    case AVERROR_STREAM_NOT_FOUND:
      return Status::kNoVideo;
    case AVERROR_DECODER_NOT_FOUND:
      return Status::kNoDecoder;
    case AVERROR_PATCHWELCOME:
      return Status::kUnsupported;
    default:
      return Status::kDamaged;
  }
}

double Timestamp(std::int64_t value) { return value == AV_NOPTS_VALUE ? NAN : static_cast<double>(value); }

}  // namespace

extern "C" {

Status PL_EXPORT(pl_open_file)(double size, bool list_only, int track) {
  if (demuxer == nullptr) demuxer = new Demuxer(ReadFromHost, static_cast<std::int64_t>(size));
  return StatusOf(demuxer->Open(list_only, track));
}

Status PL_EXPORT(pl_read_packet)() { return StatusOf(demuxer->ReadPacket()); }

Status PL_EXPORT(pl_seek)(double timestamp) { return StatusOf(demuxer->Seek(static_cast<std::int64_t>(timestamp))); }

Status PL_EXPORT(pl_seek_place)(double position, double offset) {
  return StatusOf(demuxer->Seek(FramePlace{static_cast<std::int64_t>(position), static_cast<std::int64_t>(offset)}));
}

const double* PL_EXPORT(pl_describe_stream)() {
  const AVStream& stream = demuxer->stream();
  records::StreamRecord record;
  record.container = demuxer->container();
  record.codec = avcodec_get_name(stream.codecpar->codec_id);
  record.width = stream.codecpar->width;
  record.height = stream.codecpar->height;
  record.time_base = {stream.time_base.num, stream.time_base.den};
  record.orientation = demuxer->DisplayOrientation();
  record.has_decoder = avcodec_find_decoder(stream.codecpar->codec_id) != nullptr;
  record.stated_rate = demuxer->splitter() != nullptr ? demuxer->splitter()->frame_rate() : 0;
  record.video_tracks = demuxer->CountTracks(AVMEDIA_TYPE_VIDEO);
  record.audio_tracks = demuxer->CountTracks(AVMEDIA_TYPE_AUDIO);
  return records::Result<records::StreamRecord>(record);
}

const double* PL_EXPORT(pl_describe_packet)() {
  const AVPacket& packet = demuxer->packet();
  records::PacketRecord record;
  record.position = static_cast<double>(packet.pos);
  record.offset = demuxer->splitter() != nullptr ? static_cast<double>(demuxer->splitter()->place().offset) : NAN;
  record.size = packet.size;
  record.pts = Timestamp(packet.pts);
  record.dts = Timestamp(packet.dts);
  record.key = (packet.flags & AV_PKT_FLAG_KEY) != 0;
  record.hidden = demuxer->PacketIsHidden();
  record.incomplete = (packet.flags & AV_PKT_FLAG_CORRUPT) != 0;
  return records::Result<records::PacketRecord>(record);
}

const double* PL_EXPORT(pl_decoder_setup)() {
  const AVCodecParameters& codec = *demuxer->stream().codecpar;
  return records::Result<records::ByteRange>({codec.extradata, codec.extradata_size});
}

// None where the packet brings a new set-up, without which its bytes would be misread.
const double* PL_EXPORT(pl_packet_bytes)() {
  const AVPacket& packet = demuxer->packet();
  const bool whole = av_packet_get_side_data(&packet, AV_PKT_DATA_NEW_EXTRADATA, nullptr) == nullptr;
  return records::Result<records::ByteRange>({packet.data, whole ? packet.size : 0});
}

Status PL_EXPORT(pl_open_decoder)(bool luma_only) {
  if (decoder == nullptr) decoder = new Decoder;
  return StatusOf(decoder->Open(*demuxer->stream().codecpar, luma_only));
}

// A negative label marks the end of the stream.
Status PL_EXPORT(pl_send_packet)(int label) {
  return StatusOf(label < 0 ? decoder->SendEnd() : decoder->Send(demuxer->packet(), label));
}

Status PL_EXPORT(pl_receive_picture)() { return StatusOf(decoder->Receive()); }

void PL_EXPORT(pl_reset_decoder)() { decoder->Reset(); }

void PL_EXPORT(pl_decode_headers_only)(bool on) { decoder->DecodeHeadersOnly(on); }

const double* PL_EXPORT(pl_describe_picture)() {
  const AVFrame& frame = decoder->frame();
  records::PictureRecord record;
  record.label = decoder->label();
  record.key = (frame.flags & AV_FRAME_FLAG_KEY) != 0;
  record.damaged = frame.decode_error_flags != 0 || (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0;
  record.reorders = decoder->reorders();
  record.format = PixelFormatName(frame.format);
  record.width = frame.width;
  record.height = frame.height;
  record.matrix = frame.colorspace;
  record.range = frame.color_range;
  record.transfer = frame.color_trc;
  record.interlaced = (frame.flags & AV_FRAME_FLAG_INTERLACED) != 0;
  record.pixel_aspect = av_q2d(demuxer->PixelAspect(frame));
  const AVFrameSideData* matrix = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX);
  record.orientation = matrix == nullptr ? demuxer->DisplayOrientation() : OrientationOf(matrix->data, matrix->size);
  record.planes = PlanesOf(frame);
  return records::Result<records::PictureRecord>(record);
}

const char* PL_EXPORT(pl_logged_error)() { return LoggedError().c_str(); }
}

}  // namespace physiolens

// The other side is ts/media/video/read/codec-session.ts. An instance of the module reads one file.
//
// The functions that read can be suspended while JavaScript waits for bytes (see cmake/codec.cmake).
#include <cmath>

#include "abi.h"
#include "codec/decoder.h"
#include "codec/demuxer.h"
#include "codec/pixel_formats.h"
#include "record.h"

extern "C" int PL_IMPORT(read_bytes)(double offset, std::uint8_t* into, int size);

namespace physiolens {
namespace {

Demuxer* demuxer = nullptr;
Decoder* decoder = nullptr;

int ReadFromHost(std::int64_t offset, std::uint8_t* into, int size) {
  return read_bytes(static_cast<double>(offset), into, size);
}

// The index into STATUSES on the other side.
int Status(int code) {
  constexpr int kNamed[] = {0,
                            AVERROR(EAGAIN),
                            AVERROR_EOF,
                            AVERROR(ENOMEM),
                            AVERROR_DEMUXER_NOT_FOUND,
                            AVERROR_STREAM_NOT_FOUND,
                            AVERROR_DECODER_NOT_FOUND,
                            AVERROR_PATCHWELCOME};
  int index = 0;
  for (const int named : kNamed) {
    if ((code > 0 ? 0 : code) == named) break;
    ++index;
  }
  return index;
}

double Timestamp(std::int64_t value) { return value == AV_NOPTS_VALUE ? NAN : static_cast<double>(value); }

}  // namespace

extern "C" {

int PL_EXPORT(pl_open_file)(double size, bool list_only) {
  if (demuxer == nullptr) demuxer = new Demuxer(ReadFromHost, static_cast<std::int64_t>(size));
  return Status(demuxer->Open(list_only));
}

int PL_EXPORT(pl_read_packet)() { return Status(demuxer->ReadPacket()); }

int PL_EXPORT(pl_seek)(double timestamp) { return Status(demuxer->Seek(static_cast<std::int64_t>(timestamp))); }

const double* PL_EXPORT(pl_describe_stream)() {
  const AVStream& stream = demuxer->stream();
  const Orientation orientation = demuxer->DisplayOrientation();
  RecordWriter out;
  out.AddPointer(demuxer->container()).AddPointer(avcodec_get_name(stream.codecpar->codec_id));
  out.Add(stream.codecpar->width, stream.codecpar->height, stream.time_base.num, stream.time_base.den);
  return out.Add(orientation.transpose, orientation.flip_x, orientation.flip_y).Finish();
}

const double* PL_EXPORT(pl_describe_packet)() {
  const AVPacket& packet = demuxer->packet();
  RecordWriter out;
  out.Add(packet.pos, packet.size, Timestamp(packet.pts), Timestamp(packet.dts));
  return out.Add(packet.flags & AV_PKT_FLAG_KEY, demuxer->PacketIsHidden(), packet.flags & AV_PKT_FLAG_CORRUPT)
      .Finish();
}

const double* PL_EXPORT(pl_decoder_setup)() {
  const AVCodecParameters& codec = *demuxer->stream().codecpar;
  return RecordWriter().AddPointer(codec.extradata).Add(codec.extradata_size).Finish();
}

// None where the packet brings a new set-up, without which its bytes would be misread.
const double* PL_EXPORT(pl_packet_bytes)() {
  const AVPacket& packet = demuxer->packet();
  const bool whole = av_packet_get_side_data(&packet, AV_PKT_DATA_NEW_EXTRADATA, nullptr) == nullptr;
  return RecordWriter().AddPointer(packet.data).Add(whole ? packet.size : 0).Finish();
}

int PL_EXPORT(pl_open_decoder)() {
  if (decoder == nullptr) decoder = new Decoder;
  return Status(decoder->Open(*demuxer->stream().codecpar));
}

// A negative label marks the end of the stream.
int PL_EXPORT(pl_send_packet)(int label) {
  return Status(label < 0 ? decoder->SendEnd() : decoder->Send(demuxer->packet(), label));
}

int PL_EXPORT(pl_receive_picture)() { return Status(decoder->Receive()); }

void PL_EXPORT(pl_reset_decoder)() { decoder->Reset(); }

const double* PL_EXPORT(pl_describe_picture)() {
  const AVFrame& frame = decoder->frame();
  const bool damaged = frame.decode_error_flags != 0 || (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0;
  RecordWriter out;
  out.Add(decoder->label(), frame.flags & AV_FRAME_FLAG_KEY, damaged, decoder->reorders());
  out.AddPointer(PixelFormatName(frame.format)).Add(frame.width, frame.height);
  out.Add(frame.colorspace, frame.color_range, frame.color_trc);
  for (int plane = 0; plane < 3; ++plane) out.AddPointer(frame.data[plane]).Add(frame.linesize[plane]);
  return out.Finish();
}

const char* PL_EXPORT(pl_logged_error)() { return LoggedError().c_str(); }
}

}  // namespace physiolens

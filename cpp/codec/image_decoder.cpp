#include "codec/image_decoder.h"

#include <cstring>

#include "codec/decoder.h"
#include "codec/pixel_formats.h"

extern "C" {
#include <libavcodec/exif.h>
}

namespace physiolens {

int DecodeImage(AVCodecID codec, const std::uint8_t* bytes, int size, AVFrame& frame) {
  ResetLoggedError();
  const CodecContextPtr context(avcodec_alloc_context3(avcodec_find_decoder(codec)));
  const PacketPtr packet(av_packet_alloc());
  if (!context || !packet || av_new_packet(packet.get(), size) < 0) return AVERROR(ENOMEM);
  std::memcpy(packet->data, bytes, size);
  context->max_pixels = kMaxPixels;
  context->err_recognition = AV_EF_EXPLODE | AV_EF_CRCCHECK;
  int status = avcodec_open2(context.get(), nullptr, nullptr);
  if (status >= 0) status = avcodec_send_packet(context.get(), packet.get());
  if (status >= 0) status = avcodec_receive_frame(context.get(), &frame);
  return status < 0 ? status : MakeReadable(frame);
}

int ExifOrientation(const AVFrame& frame) {
  const AVFrameSideData* side = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX);
  std::int32_t matrix[9];
  if (side == nullptr || side->size < sizeof matrix) return 1;
  std::memcpy(matrix, side->data, sizeof matrix);
  const int orientation = av_exif_matrix_to_orientation(matrix);
  return orientation == 0 ? 1 : orientation;
}

}  // namespace physiolens

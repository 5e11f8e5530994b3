// The other side is ts/media/picture/image-file.ts. Each record starts with FFmpeg's status, and on failure holds no more.
// What it points to is good until the next call.
#include "abi.h"
#include "codec/encoder.h"
#include "codec/image_decoder.h"
#include "codec/pixel_formats.h"
#include "record.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_encode_image)(int encoding, const std::uint8_t* pixels, int width, int height,
                                         int quantiser) {
  static Encoder* const encoder = new Encoder;
  int status = encoder->Open({static_cast<Encoding>(encoding), width, height, quantiser});
  if (status >= 0) status = encoder->Encode(pixels, 0);
  if (status < 0) return RecordWriter().Add(status).Finish();
  return RecordWriter().Add(0).AddPointer(encoder->packet().data).Add(encoder->packet().size).Finish();
}

const double* PL_EXPORT(pl_decode_image)(bool png, const std::uint8_t* bytes, int size) {
  static AVFrame* const frame = av_frame_alloc();
  const int status = DecodeImage(png ? AV_CODEC_ID_PNG : AV_CODEC_ID_MJPEG, bytes, size, *frame);
  RecordWriter out;
  if (status < 0) return out.Add(status).Finish();
  out.Add(0).AddPointer(PixelFormatName(frame->format)).Add(frame->width, frame->height);
  out.Add(frame->color_range == AVCOL_RANGE_MPEG, ExifOrientation(*frame));
  for (int plane = 0; plane < 3; ++plane) out.AddPointer(frame->data[plane]).Add(frame->linesize[plane]);
  return out.Finish();
}
}
}  // namespace physiolens

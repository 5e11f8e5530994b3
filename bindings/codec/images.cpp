// The other side is ts/media/picture/image-file.ts. What a result points to is good until the next call.
#include "abi.h"
#include "codec/encoder.h"
#include "codec/image_decoder.h"
#include "codec/pixel_formats.h"
#include "frame_planes.h"
#include "records/codec.h"

namespace physiolens {
extern "C" {

const double* PL_EXPORT(pl_encode_image)(Encoding encoding, const std::uint8_t* pixels, int width, int height,
                                         int quantiser) {
  static Encoder* const encoder = new Encoder;
  int status = encoder->Open({encoding, width, height, quantiser});
  if (status >= 0) status = encoder->Encode(pixels, 0);
  records::EncodedImage result;
  if (status >= 0) result.bytes = {encoder->packet().data, encoder->packet().size};
  return records::Result<records::EncodedImage>(result);
}

const double* PL_EXPORT(pl_decode_image)(bool png, const std::uint8_t* bytes, int size) {
  static AVFrame* const frame = av_frame_alloc();
  const int status = DecodeImage(png ? AV_CODEC_ID_PNG : AV_CODEC_ID_MJPEG, bytes, size, *frame);
  if (status < 0) return records::Result<records::DecodedImage>({});
  records::ImageRecord image;
  image.format = PixelFormatName(frame->format);
  image.width = frame->width;
  image.height = frame->height;
  image.limited_range = frame->color_range == AVCOL_RANGE_MPEG;
  image.exif_orientation = ExifOrientation(*frame);
  image.planes = PlanesOf(*frame);
  return records::Result<records::DecodedImage>({image});
}
}
}  // namespace physiolens

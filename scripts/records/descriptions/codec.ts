import { array, choice, flag, integer, number, optional, output, pointer } from '../shapes.js';
import { Orientation } from './orientation.js';

export const CodecStatus = choice([
  'ok',
  'again',
  'end',
  'no memory',
  'no container',
  'no video',
  'no decoder',
  'unsupported',
  'damaged',
]);

/** `container` and `codec` point to FFmpeg's names. `statedRate` is 0 unless a stream that is split states one. */
export const StreamRecord = output({
  container: pointer,
  codec: pointer,
  width: integer,
  height: integer,
  timeBase: array(integer, 2),
  orientation: Orientation,
  hasDecoder: flag,
  statedRate: number,
  videoTracks: integer,
  audioTracks: integer,
});

export const PacketRecord = output({
  position: number,
  offset: number,
  size: integer,
  pts: number,
  dts: number,
  key: flag,
  hidden: flag,
  incomplete: flag,
});

export const ByteRange = output({ data: pointer, size: integer });

export const PlaneRecord = output({ data: pointer, stride: integer });

/** `format` points to the format's name. The colour tags have the numbers of ITU-T H.273, and the range FFmpeg's. */
export const PictureRecord = output({
  label: integer,
  key: flag,
  damaged: flag,
  reorders: flag,
  format: pointer,
  width: integer,
  height: integer,
  matrix: integer,
  range: integer,
  transfer: integer,
  interlaced: flag,
  pixelAspect: number,
  orientation: Orientation,
  planes: array(PlaneRecord, 3),
});

export const Encoding = choice(['mpeg4', 'jpeg', 'png rgb', 'png grey'], {
  name: 'Encoding',
  header: 'codec/encoder.h',
});

export const EncodedImage = output({ bytes: optional(ByteRange) });

export const ImageRecord = output({
  format: pointer,
  width: integer,
  height: integer,
  limitedRange: flag,
  exifOrientation: integer,
  planes: array(PlaneRecord, 3),
});

export const DecodedImage = output({ image: optional(ImageRecord) });

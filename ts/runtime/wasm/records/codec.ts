// Generated from scripts/records/descriptions/codec.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { readOrientation, type Orientation } from './orientation.js';

export interface ByteRange {
  readonly data: number;
  readonly size: number;
}

export function readByteRange(record: RecordReader): ByteRange {
  return {
    data: record.number(),
    size: record.number(),
  };
}

export const CODEC_STATUS_VALUES = [
  'ok',
  'again',
  'end',
  'no memory',
  'no container',
  'no video',
  'no decoder',
  'unsupported',
  'damaged',
] as const;
export type CodecStatus = (typeof CODEC_STATUS_VALUES)[number];

export interface PlaneRecord {
  readonly data: number;
  readonly stride: number;
}

export function readPlaneRecord(record: RecordReader): PlaneRecord {
  return {
    data: record.number(),
    stride: record.number(),
  };
}

export interface ImageRecord {
  readonly format: number;
  readonly width: number;
  readonly height: number;
  readonly limitedRange: boolean;
  readonly exifOrientation: number;
  readonly planes: readonly PlaneRecord[];
}

export function readImageRecord(record: RecordReader): ImageRecord {
  return {
    format: record.number(),
    width: record.number(),
    height: record.number(),
    limitedRange: record.flag(),
    exifOrientation: record.number(),
    planes: record.items(() => readPlaneRecord(record), 3),
  };
}

export interface DecodedImage {
  readonly image: ImageRecord | undefined;
}

export function readDecodedImage(record: RecordReader): DecodedImage {
  return {
    image: record.flag() ? readImageRecord(record) : undefined,
  };
}

export interface EncodedImage {
  readonly bytes: ByteRange | undefined;
}

export function readEncodedImage(record: RecordReader): EncodedImage {
  return {
    bytes: record.flag() ? readByteRange(record) : undefined,
  };
}

export const ENCODING_VALUES = ['mpeg4', 'jpeg', 'png rgb', 'png grey'] as const;
export type Encoding = (typeof ENCODING_VALUES)[number];

export interface PacketRecord {
  readonly position: number;
  readonly offset: number;
  readonly size: number;
  readonly pts: number;
  readonly dts: number;
  readonly key: boolean;
  readonly hidden: boolean;
  readonly incomplete: boolean;
}

export function readPacketRecord(record: RecordReader): PacketRecord {
  return {
    position: record.number(),
    offset: record.number(),
    size: record.number(),
    pts: record.number(),
    dts: record.number(),
    key: record.flag(),
    hidden: record.flag(),
    incomplete: record.flag(),
  };
}

export interface PictureRecord {
  readonly label: number;
  readonly key: boolean;
  readonly damaged: boolean;
  readonly reorders: boolean;
  readonly format: number;
  readonly width: number;
  readonly height: number;
  readonly matrix: number;
  readonly range: number;
  readonly transfer: number;
  readonly interlaced: boolean;
  readonly pixelAspect: number;
  readonly orientation: Orientation;
  readonly planes: readonly PlaneRecord[];
}

export function readPictureRecord(record: RecordReader): PictureRecord {
  return {
    label: record.number(),
    key: record.flag(),
    damaged: record.flag(),
    reorders: record.flag(),
    format: record.number(),
    width: record.number(),
    height: record.number(),
    matrix: record.number(),
    range: record.number(),
    transfer: record.number(),
    interlaced: record.flag(),
    pixelAspect: record.number(),
    orientation: readOrientation(record),
    planes: record.items(() => readPlaneRecord(record), 3),
  };
}

export interface StreamRecord {
  readonly container: number;
  readonly codec: number;
  readonly width: number;
  readonly height: number;
  readonly timeBase: readonly number[];
  readonly orientation: Orientation;
  readonly hasDecoder: boolean;
  readonly statedRate: number;
  readonly videoTracks: number;
  readonly audioTracks: number;
}

export function readStreamRecord(record: RecordReader): StreamRecord {
  return {
    container: record.number(),
    codec: record.number(),
    width: record.number(),
    height: record.number(),
    timeBase: record.items(() => record.number(), 2),
    orientation: readOrientation(record),
    hasDecoder: record.flag(),
    statedRate: record.number(),
    videoTracks: record.number(),
    audioTracks: record.number(),
  };
}

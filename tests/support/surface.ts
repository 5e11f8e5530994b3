import { execFileSync } from 'node:child_process';
import { Stream } from '../../ts/table/index.js';

export const CORNERS = ['top left', 'top right', 'bottom right', 'bottom left'].flatMap((name) => [
  `${name} x [px]`,
  `${name} y [px]`,
]);
export const codes = (table) => table.warnings.map(({ code }) => code);
export const cornersOf = (row) => CORNERS.map((name) => row[name]);
export const largestDifference = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

export function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

/** A photo in grey, decoded by ffmpeg. */
export function greyPhoto(path) {
  const pgm = execFileSync(
    'ffmpeg',
    ['-v', 'error', '-i', path, '-pix_fmt', 'gray', '-c:v', 'pgm', '-f', 'image2pipe', '-'],
    { maxBuffer: 1e8 },
  );
  const [width, height] = pgm.toString('latin1', 0, 20).split(/\s/).slice(1, 3).map(Number);
  return { format: 'GRAY', width, height, data: pgm.subarray(-width * height), colorRange: 'full' };
}

/** Encodes grey pictures without loss, 25 a second. */
export function writeVideo(path, pictures, keyframeInterval = 30) {
  const input = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', `${pictures[0].width}x${pictures[0].height}`, '-i', '-'];
  const output = [
    '-c:v',
    'libx264',
    '-qp',
    '0',
    '-preset',
    'ultrafast',
    '-pix_fmt',
    'yuvj420p',
    '-g',
    `${keyframeInterval}`,
  ];
  execFileSync('ffmpeg', ['-v', 'error', ...input, ...output, path], {
    input: Buffer.concat(pictures.map(({ data }) => data)),
  });
  return path;
}

/** A picture from a function of the pixel's centre. */
export function greyPicture(width, height, level) {
  const data = new Uint8Array(width * height).map((_, i) => level(i % width, Math.floor(i / width)));
  return { format: 'GRAY', width, height, data, colorRange: 'full' };
}

/** Markers on white, each with a pattern, the pixel at the top left of its square, and the pixels in a cell. */
export function drawMarkers(width, height, markers) {
  return greyPicture(width, height, (x, y) => {
    for (const { pattern, left, top, cell } of markers) {
      const white =
        pattern.cells[Math.floor((y - top) / cell) + pattern.margin]?.[Math.floor((x - left) / cell) + pattern.margin];
      if (white === false) return 25;
    }
    return 230;
  });
}

export const FRAME_NS = 40_000_000n;
export const START_NS = 1_750_000_000_123_456_789n;

/** A table of detections from `[frame index, name, corners]`, with the corners as four of `[x, y]`. */
export function detectionsOf(rows, options) {
  return new Stream(
    {
      'timestamp [ns]': BigInt64Array.from(rows, ([frame]) => START_NS + BigInt(frame) * FRAME_NS),
      'frame index': rows.map(([frame]) => frame),
      [rows[0][1].startsWith('contour') ? 'contour name' : 'marker name']: rows.map(([, name]) => name),
      ...Object.fromEntries(CORNERS.map((name, i) => [name, rows.map(([, , corners]) => corners.flat()[i])])),
    },
    options,
  );
}

/** Six markers round a screen of 1920×1080. */
export const LAYOUT = [0, 1, 2, 3, 4, 5].map((id) => ({
  'marker name': `36h11_${id}`,
  size: 160,
  'center x': 120 + 840 * (id % 3),
  'center y': id < 3 ? 120 : 960,
}));

export function squareOf(row) {
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => [row['center x'] + (x * row.size) / 2, row['center y'] + (y * row.size) / 2]);
}

export const range = (start, stop) => Array.from({ length: stop - start }, (_, i) => start + i);

// The rarer forms of video that laboratories have. They are made as they are needed, because some cannot be small.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

export const ffmpeg = (...words) =>
  execFileSync('ffmpeg', ['-v', 'fatal', '-nostdin', ...words.flatMap((text) => text.split(' '))], {
    maxBuffer: 2 ** 28,
  });

export const pattern = (frames = 30, size = '96x64', rate = 30) =>
  `-f lavfi -i testsrc2=s=${size}:r=${rate},trim=end_frame=${frames}`;

export const X264 = '-c:v libx264 -preset veryfast -g 10';
const X265 = '-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=10:pools=1';
const SOUND = '-f lavfi -i sine=d=1';

/** How ffmpeg makes each. */
export const FORMS = {
  'h264.ts': `${pattern()} ${SOUND} ${X264}`,
  'hevc.ts': `${pattern()} ${X265}`,
  'clock-wraps.ts': `${pattern()} ${X264} -output_ts_offset 95441.9`,
  'avchd.mts': `${pattern(60, '96x64', 50)} -vf tinterlace=interleave_top ${X264} -flags +ildct+ilme -f mpegts -mpegts_m2ts_mode 1`,
  'bare.h264': `${pattern()} ${X264}`,
  'baseline.h264': `${pattern(60)} ${X264} -profile:v baseline`,
  'bare.hevc': `${pattern()} ${X265}`,
  'av1.mp4': `${pattern()} -c:v libaom-av1 -cpu-used 8 -usage realtime -g 10`,
  'av1-10bit.webm': `${pattern(12)} -c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p10le`,
  'prores.mov': `${pattern(5)} -c:v prores_ks -profile:v 2`,
  'mpeg1.mpg': `${pattern()} -c:v mpeg1video -q:v 9`,
  'mpeg2.mpg': `${pattern()} ${SOUND} -c:v mpeg2video -q:v 9 -bf 2`,
  'mpeg2.mkv': `${pattern()} -c:v mpeg2video -bf 2`,
  'dv.avi': `${pattern(3, '720x576', 25)} -c:v dvvideo`,
  'ntsc.dv': `${pattern(3, '720x480', '30000/1001')} -pix_fmt yuv411p`,
  'huffyuv.avi': `${pattern(5)} -c:v huffyuv -pix_fmt yuv422p`,
  'ffvhuff.avi': `${pattern(5)} -c:v ffvhuff -pix_fmt gray`,
  'utvideo.avi': `${pattern(5)} -c:v utvideo`,
  'v210.mov': `${pattern(5)} -c:v v210`,
  'dnxhr.mov': `${pattern(3, '256x144')} -c:v dnxhd -profile:v dnxhr_lb -pix_fmt yuv422p`,
  'cineform.mov': `${pattern(3)} -c:v cfhd`,
  'jpeg2000.mov': `${pattern(3)} -c:v jpeg2000 -pred 1`,
  'qtrle.mov': `${pattern(15)} -c:v qtrle`,
  'h263.3gp': `${pattern(15, '128x96')} -c:v h263`,
  'h264.flv': `${pattern()} ${SOUND} ${X264}`,
  'sorenson.flv': `${pattern()}`,
  'animated.gif': `${pattern(12)}`,
  'raw.y4m': `${pattern(12)}`,
};

export function makeForm(folder, name, recipe = FORMS[name]) {
  const path = join(folder, name);
  ffmpeg(recipe, path);
  return path;
}

/** A folder of pictures, `f1.png` and so on. */
export function makePictures(parent, ending, options = '', count = 12) {
  const folder = join(parent, `${ending}-pictures`);
  mkdirSync(folder);
  ffmpeg(`${pattern(count)} ${options}`.trim(), join(folder, `f%d.${ending}`));
  return folder;
}

/** The time and the hash of each frame, as ffmpeg reads them. */
export function ffmpegFrames(input, pixelFormat?) {
  const convert = pixelFormat ? ` -pix_fmt ${pixelFormat}` : '';
  const asStored = '-an -fps_mode passthrough -enc_time_base -1';
  const listing = String(ffmpeg(`-copyts -flags +bitexact -i ${input} ${asStored}${convert} -f framemd5 -`));
  const [, numerator, denominator] = /#tb 0: (\d+)\/(\d+)/.exec(listing).map(Number);
  const rows = [...listing.matchAll(/^0, +\S+ +(\S+),.* (\w{8})\w{24}$/gm)];
  return { times: rows.map((row) => (Number(row[1]) * numerator) / denominator), hashes: rows.map((row) => row[2]) };
}

export const stackSample = (page, i) => (page * 4099 + i * 257) % 65536;

/**
 * A TIFF stack of grey pages, each in two strips. Sample `i` of page `p` is `stackSample(p, i)`, cut to the bits that there
 * are. With `oneDirectory` it is as ImageJ writes stacks of more than 4 GiB.
 */
export function tiffStack({
  pages = 5,
  bits = 16,
  big = false,
  little = true,
  notes = '',
  oneDirectory = false,
  format = 1,
} = {}) {
  const [width, height] = [7, 4];
  const wide = big ? 8 : 4;
  const parts = [];
  const put = (value, bytes) => {
    const part = Buffer.alloc(bytes);
    part.writeUIntLE(value % 256 ** bytes, 0, Math.min(bytes, 6));
    parts.push(little ? part : part.reverse());
  };
  const length = () => Buffer.concat(parts).length;
  const pageBytes = (width * height * bits) / 8;
  const text = Buffer.from(notes.padEnd(16, '\0'));
  const dataStart = 2 * wide + text.length;
  const tablesStart = dataStart + pages * pageBytes;

  parts.push(Buffer.from(little ? 'II' : 'MM'));
  put(big ? 43 : 42, 2);
  if (big) [8, 0].forEach((value) => put(value, 2));
  put(tablesStart + pages * 4 * wide, wide);
  parts.push(text);
  for (let page = 0; page < pages; page++) for (let i = 0; i < width * height; i++) put(stackSample(page, i), bits / 8);
  for (let page = 0; page < pages; page++) {
    const start = dataStart + page * pageBytes;
    for (const value of [start, start + pageBytes / 2, pageBytes / 2, pageBytes / 2]) put(value, wide);
  }
  const directories = oneDirectory ? 1 : pages;
  for (let page = 0; page < directories; page++) {
    const [offsetType, table] = [big ? 16 : 4, tablesStart + page * 4 * wide];
    const fields = [
      [256, 3, 1, width],
      [257, 3, 1, height],
      [258, 3, 1, bits],
      [262, 3, 1, 1],
      [270, 2, text.length, 2 * wide],
      [273, offsetType, 2, table],
      [278, 3, 1, height / 2],
      [279, offsetType, 2, table + 2 * wide],
      [339, 3, 1, format],
    ];
    put(fields.length, big ? 8 : 2);
    for (const [tag, type, count, value] of fields) {
      put(tag, 2);
      put(type, 2);
      put(count, wide);
      put(value, type === 3 ? 2 : wide);
      if (type === 3) put(0, wide - 2);
    }
    put(page === directories - 1 ? 0 : length() + wide, wide);
  }
  return Buffer.concat(parts);
}

/**
 * A bare H.264 stream of 16×32 at 25 Hz whose fields are pictures of their own, as AVCHD cameras write them and no free
 * encoder does. Each field is one uncompressed macroblock (ITU-T H.264, section 7.3), and every fourth frame a keyframe.
 */
export function fieldStream(frames, { statesRate = true } = {}) {
  const u = (value, bits) => value.toString(2).padStart(bits, '0');
  const ue = (value) => u(value + 1, 2 * (value + 1).toString(2).length - 1);
  const bytesOf = (bits) =>
    bits
      .padEnd(8 * Math.ceil(bits.length / 8), '0')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2));
  const unit = (header, bytes) => {
    const escaped = Buffer.from(bytes)
      .toString('latin1')
      .replace(/\0\0(?=[^\x04-\xff])/g, '\0\0\x03'); // eslint-disable-line no-control-regex
    return Buffer.concat([Buffer.of(0, 0, 0, 1, header), Buffer.from(escaped, 'latin1')]);
  };
  const timing = statesRate ? `1 0000 1 ${u(1, 32)} ${u(50, 32)} 1 0000` : '0';
  const sequence = `${u(77, 8)} ${u(0, 8)} ${u(30, 8)} ${ue(0)} ${ue(0)} ${ue(2)} ${ue(1)} 0 ${ue(0)} ${ue(0)} 0 0 1 0 ${timing} 1`;
  const picture = '1 1 0 0 1 1 1 0 00 1 1 1 0 0 0 1';
  const packed = (bits) => bytesOf(bits.replaceAll(' ', ''));
  const units = [];
  for (let frame = 0; frame < frames; frame++) {
    if (frame % 4 === 0) units.push(unit(0x67, packed(sequence)), unit(0x68, packed(picture)));
    for (const bottom of [0, 1]) {
      const key = frame % 4 === 0 && !bottom;
      const marking = key ? `${ue(frame / 4)} 00` : '0';
      const slice = packed(`${ue(0)} ${ue(7)} ${ue(0)} ${u(frame % 4, 4)} 1 ${bottom} ${marking} 1 ${ue(25)}`);
      units.push(unit(key ? 0x65 : 0x61, [...slice, ...new Array(384).fill(20 + 4 * frame + bottom), 0x80]));
    }
  }
  return Buffer.concat(units);
}

import type { WarningTable } from './entry.js';

/** Reading and writing video. */
export const VIDEO_WARNINGS = {
  COLOR_TAGS_IGNORED: {
    meaning: 'The video begins without colour tags and has some later. All of it is read like its beginning.',
    survivesRefit: true,
  },
  DAMAGED_FRAMES: {
    meaning: 'Damage was found while decoding. `frames()` skips what cannot be decoded, and `frame()` throws.',
    survivesRefit: true,
  },
  FRAME_RATE_ASSUMED: {
    meaning: 'The video has no timestamps and states no frame rate, so its times assume 25 Hz. Give `frameRate`.',
    survivesRefit: true,
  },
  HDR_VIDEO: {
    meaning: 'The levels follow the PQ or HLG curve, so they do not compare with those of ordinary video.',
    survivesRefit: true,
  },
  INEXACT_SAMPLES: {
    meaning:
      "The video was opened with `exact: false`, so its samples and colours are the browser's, and are not checked.",
    survivesRefit: true,
  },
  INTERLACED_VIDEO: {
    meaning:
      'Odd and even rows were taken half a frame apart. They are left woven together, so what moves looks combed.',
    survivesRefit: true,
  },
  LOST_FRAMES: {
    meaning: 'Some frames cannot be decoded, such as those before the first keyframe, and are not in the clip.',
    survivesRefit: true,
  },
  NON_SQUARE_PIXELS: {
    meaning: 'Pixels are wider or narrower than they are high. Frames are as stored, so shapes in them are stretched.',
    survivesRefit: true,
  },
  ORIENTATION_IGNORED: {
    meaning: "A message inside the stream asks for a turn or mirroring. Only the container's is applied.",
    survivesRefit: true,
  },
  PICTURES_UNEVEN: {
    meaning:
      'The numbers of the pictures in a folder have gaps or uneven steps. The message says how times were given.',
    survivesRefit: true,
  },
  SEVERAL_VIDEO_TRACKS: {
    meaning: 'The file has more than one video track, and one is read. The option `track` chooses another.',
    survivesRefit: true,
  },
  SIZE_CHANGES: {
    meaning: "A frame that was read has another size than the video's first. Frames keep their own size.",
    survivesRefit: true,
  },
  TIMES_RESTARTED: {
    meaning: "The file's clock starts again, as in joined recordings. Each part is put straight after the one before.",
    survivesRefit: true,
  },
  TIMES_SHIFTED: {
    meaning: 'The times of a written video began below 0 or after 9.9 hours, and were shifted to start at 0.',
    survivesRefit: false,
  },
} satisfies WarningTable;

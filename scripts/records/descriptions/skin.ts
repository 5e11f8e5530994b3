import { array, doubles, flag, input, inputAndOutput, integer, list, number, output, pointer } from '../shapes.js';

const header = 'skin/follower.h';
const colour = array(number, 3);

export const SkinPoint = inputAndOutput({ x: number, y: number }, { name: 'skin::Point', header: 'skin/plane.h' });

export const Miniature = input(
  { samples: pointer, width: integer, height: integer },
  { name: 'skin::Miniature', header: 'skin/miniature.h' },
);

export const Blocks = input(
  { left: integer, top: integer, side: integer, columns: integer, rows: integer },
  { name: 'skin::Blocks', header: 'skin/miniature.h' },
);

export const Sighting = output(
  { centre: SkinPoint, radius: number, firstHeld: integer, held: integer, lastHeld: integer, seenThrough: flag },
  { name: 'skin::Sighting', header: 'skin/survey.h', without: ['merit'] },
);

export const Sightings = output({ presses: list(Sighting) });

export const FollowerStart = input({ times: doubles, anchor: integer, centre: SkinPoint, radius: number });

export const Placement = input(
  { index: integer, centre: SkinPoint, size: SkinPoint, pressedRadius: number },
  { name: 'skin::Placement', header },
);

export const Hold = input({ from: number, to: number, seenThrough: flag }, { name: 'skin::Hold', header });

export const PressTiming = output(
  { press: integer, lift: integer, release: integer, clear: integer, end: integer, fadingCentre: SkinPoint },
  { name: 'skin::Timing', header },
);

export const Reference = output(
  { cells: list(SkinPoint), cellSize: SkinPoint, isSkin: flag },
  { name: 'skin::Reference', header },
);

export const SkinReading = output(
  {
    fixed: colour,
    levels: array(colour, 7),
    light: array(colour, 5),
    clipped: colour,
    centre: SkinPoint,
    agreement: number,
  },
  { name: 'skin::Reading', header },
);

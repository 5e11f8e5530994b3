import { flag, inputAndOutput } from '../shapes.js';

export const Orientation = inputAndOutput(
  { transpose: flag, flipX: flag, flipY: flag },
  { name: 'Orientation', header: 'image/orient.h' },
);

import { array, input, integer, list, number, pointer } from '../shapes.js';

export const PaintTarget = input(
  { first: pointer, stride: integer, step: integer, shift: integer },
  { name: 'draw::Target', header: 'draw/mask.h', without: ['level'] },
);

/** A line width of 0 fills. Each coat takes the next `segmentCount` segments. */
export const Coat = input({ lineWidth: number, opacity: integer, levels: array(integer, 3), segmentCount: integer });

export const Painting = input({ width: integer, height: integer, targets: array(PaintTarget, 3), coats: list(Coat) });

import { array, choice, flag, input, integer, number, output, pointer } from '../shapes.js';

const header = 'image/picture.h';

export const ColourModel = choice(['yuv', 'rgb', 'grey'], { name: 'ColourModel', header });

export const ColourSpace = input(
  { model: ColourModel, bitDepth: integer, fullRange: flag, kr: number, kb: number },
  { name: 'ColourSpace', header },
);

export const Component = input(
  { plane: pointer, stride: integer, step: integer, offset: integer, shiftX: integer, shiftY: integer },
  { name: 'Component', header },
);

export const CorePicture = input({ colour: ColourSpace, components: array(Component, 3) }, { name: 'Picture', header });

export const MeanColour = output({ r: number, g: number, b: number });

export const StridedAxis = input(
  { count: integer, stride: integer },
  { name: 'StridedAxis', header: 'image/gather.h' },
);

export const StridedAxes = input({ axes: array(StridedAxis, 3) });

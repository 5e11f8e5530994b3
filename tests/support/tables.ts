import { Events, Stream } from '../../ts/table/index.js';

/** Not a multiple of 256, so any passage through a double shows. */
export const T0 = 1726564011084656665n;

export const at = (...ms) => BigInt64Array.from(ms, (value) => T0 + BigInt(Math.round(value * 1e6)));

export const streamAt = (ms, columns, options?) => new Stream({ 'timestamp [ns]': at(...ms), ...columns }, options);

export const blinksAt = (...spans) =>
  new Events({
    'blink id': spans.map((_, i) => i + 1),
    'start timestamp [ns]': at(...spans.map(([start]) => start)),
    'end timestamp [ns]': at(...spans.map(([, end]) => end)),
  });

export const range = (length, step = 1) => Array.from({ length }, (_, i) => i * step);

export const values = (table, name) => [...table.column(name)];

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Turns about z as quaternion columns. `signs` gives the same rotations another spelling. */
export function turnsAboutZ(degrees, signs = degrees.map(() => 1)) {
  const part = (wave) => degrees.map((angle, i) => signs[i] * wave((angle * Math.PI) / 360));
  const zeros = degrees.map(() => 0);
  return {
    'quaternion w': part(Math.cos),
    'quaternion x': zeros,
    'quaternion y': zeros,
    'quaternion z': part(Math.sin),
  };
}

export const angleAboutZ = (table) =>
  table.numbers('quaternion z').map((z, row) => (360 / Math.PI) * Math.atan(z / table.numbers('quaternion w')[row]));

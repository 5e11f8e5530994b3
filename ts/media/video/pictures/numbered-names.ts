import { invalidInput } from '../../../runtime/errors.js';

const PICTURE = /\.(png|jpe?g|bmp|tiff?)$/i;

export interface NumberedNames {
  /** In the order of their numbers. */
  readonly names: string[];
  /** For each, how many frames it comes after the first. */
  readonly places: number[];
  /** How the numbers depart from an even count, as the end of a sentence; or ''. */
  readonly unevenness: string;
}

/** The groups of pictures whose names differ only in their numbers. A lone picture is no series. */
export function pictureSeries(files: readonly string[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const name of files.filter((file) => PICTURE.test(file) && !file.startsWith('.'))) {
    const pattern = name.toLowerCase().replace(/\d+/g, '0');
    const group = groups.get(pattern);
    if (group) group.push(name);
    else groups.set(pattern, [name]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Whether numbered pictures far outnumber a folder's other files, which may then be notes on them. */
export function mostlyPictures(files: readonly string[]): boolean {
  const pictures = pictureSeries(files).flat().length;
  return pictures > 4 * (files.filter((name) => !name.startsWith('.')).length - pictures);
}

/** Orders the one series of pictures among a folder's files. */
export function numberedNames(folder: string, files: readonly string[]): NumberedNames {
  const series = pictureSeries(files);
  if (series.length === 0)
    throw invalidInput(`${folder} is a folder with no numbered PNG, JPEG, BMP or TIFF pictures.`);
  const mixed = (one: string, other: string): Error =>
    invalidInput(`${folder} holds more than one series of pictures, such as ${one} and ${other}. Give each a folder.`);
  if (series.length > 1) throw mixed(series[0][0], series[1][0]);

  const names = series[0].sort(new Intl.Collator('en', { numeric: true }).compare);
  const numbers = names.map((name) => name.match(/\d+/g)?.map(Number) ?? []);
  const varying = [...numbers[0].keys()].filter((k) => numbers.some((own) => own[k] !== numbers[0][k]));
  const stepsOf = (k: number): number[] => numbers.slice(1).map((own, i) => own[k] - numbers[i][k]);
  const counters = varying.map(stepsOf).filter((steps) => steps.every((step) => step > 0));
  if (counters.length === 0) {
    const back = stepsOf(varying.at(-1) ?? 0).findIndex((step) => !(step > 0));
    throw mixed(names[back], names[back + 1]);
  }
  // Beside a counter there may be a clock, whose steps are larger.
  const middleOf = (steps: number[]): number => steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const steps = counters.reduce((best, other) => (middleOf(other) < middleOf(best) ? other : best));
  const usual = middleOf(steps);
  const odd = steps.findIndex((step) => step !== usual);
  const inTurn = [...names.keys()];
  if (odd < 0) return { names, places: inTurn, unevenness: '' };
  if (steps.some((step) => step % usual !== 0)) {
    const unevenness = `has numbers in uneven steps, first after ${names[odd]}. Its pictures are taken to be evenly spaced`;
    return { names, places: inTurn, unevenness };
  }
  const places = [0];
  for (const step of steps) places.push(places[places.length - 1] + step / usual);
  const lacking = places[places.length - 1] + 1 - names.length;
  const unevenness = `lacks ${lacking} of its numbers, first after ${names[odd]}. Its times leave a gap for each`;
  return { names, places, unevenness };
}

import type { CrtResult } from '../../../crt/fit/result.js';
import { spreadOf } from '../../../crt/fit/summary.js';
import { Table } from '../../../table/table.js';
import { button, facts, grid, hint, warningList } from '../parts/controls.js';
import { h, withAttributes, type Child } from '../parts/dom.js';
import type { Outcome } from './fitting.js';

export const CHANNEL_NAMES = { g: 'Green', r: 'Red', b: 'Blue' };

/** A row of a table of results. A file that could not be measured has only its `refusal`. */
export type ResultRow = Partial<Outcome> & Pick<Outcome, 'warnings'> & { readonly name?: string };

const seconds = (value: number | null): string => (value === null ? 'none' : `${value.toFixed(2)} s`);
const span = (ends: readonly number[]): string => `${ends.map((end) => end.toFixed(2)).join('–')} s`;

function measures(result: CrtResult): HTMLElement {
  const pycrt: [string, string][] = [
    ['pyCRT uncertainty', `±${(100 * result.relativeUncertainty).toFixed(2)}%`],
    ['Critical time', seconds(result.criticalTime)],
  ];
  return facts([
    ['90% recovered after', seconds(result.recoveryTime)],
    ['Pressed for', seconds(result.pressDuration)],
    ['CRT 90–10', seconds(result.crt9010)],
    ['CRT 100–10', seconds(result.crt10010)],
    ['Whole-window fit', seconds(result.wholeWindowTimeConstant)],
    ['Fitted window', span([result.fromTime, result.toTime])],
    ...(result.method === 'pycrt' ? pycrt : []),
  ]);
}

/** The number, with what casts doubt on it straight below. */
export function describeOutcome({ result, refusal = '', warnings }: Outcome): Child[] {
  const others = warningList(warnings.filter(({ message }) => !refusal.includes(message)));
  if (!result) return [h('p', { class: 'error', role: 'alert' }, `No result. ${refusal}`), others];
  const how = `${result.method === 'stable' ? 'Stable' : 'pyCRT'} method, ${CHANNEL_NAMES[result.channel].toLowerCase()} channel${result.raw ? ', corrected' : ''}`;
  const headline = h(
    'div',
    { role: 'status' },
    hint(`pCRT, the refill's time constant · ${how}`),
    h('p', { class: 'value', part: 'value' }, seconds(result.pCRT)),
    h('p', {}, `95% interval ${span(result.interval)}`),
  );
  return [headline, others, measures(result)];
}

const areAlike = (outcomes: readonly ResultRow[]): boolean =>
  new Set(outcomes.flatMap(({ result }) => (result ? [`${result.method} ${result.channel}`] : []))).size <= 1;

/** What several presses say together. */
export function describeSpread(outcomes: readonly ResultRow[]): Child {
  if (!areAlike(outcomes))
    return hint(
      'These results differ in method or channel, so they have no median. "Measure all" gives them the method on show.',
    );
  const together = spreadOf(outcomes.map(({ result }) => result?.pCRT));
  if (!together?.spread) return false;
  const { count, median, min, max, spread } = together;
  const scatter = `${span([min, max])}, spread ${(100 * spread).toFixed(1)}%`;
  return h('p', {}, `Median of ${count} presses: ${seconds(median)} (${scatter})`);
}

export const OUTCOME_HEADINGS = ['Released', 'pCRT', '95% interval', 'Warnings'];

export const outcomeCells = ({ range, result, warnings }: ResultRow): string[] => [
  range ? seconds(result?.press?.releaseTime ?? range[0]) : '',
  seconds(result?.pCRT ?? null),
  result ? span(result.interval) : '',
  String(warnings.length),
];

export function pressTable(
  outcomes: readonly Outcome[],
  shown: Outcome,
  choose: (outcome: Outcome) => void,
): HTMLElement {
  return grid(
    ['Press', ...OUTCOME_HEADINGS],
    outcomes.map((outcome, i) => [
      withAttributes(
        button(String(i + 1), () => choose(outcome)),
        { 'aria-label': `Press ${i + 1}`, 'aria-pressed': String(outcome === shown) },
      ),
      ...outcomeCells(outcome),
    ]),
  );
}

export function resultsCsv(outcomes: readonly ResultRow[]): string {
  const numbers = (pick: (result: CrtResult) => number | null): number[] =>
    outcomes.map(({ result }) => (result && pick(result)) ?? NaN);
  const together = areAlike(outcomes) ? spreadOf(outcomes.map(({ result }) => result?.pCRT)) : null;
  return new Table({
    file: outcomes.map(({ name = '' }) => name),
    'pCRT [s]': numbers(({ pCRT }) => pCRT),
    'interval low [s]': numbers(({ interval }) => interval[0]),
    'interval high [s]': numbers(({ interval }) => interval[1]),
    'relative uncertainty': numbers(({ relativeUncertainty }) => relativeUncertainty),
    'CRT90-10 [s]': numbers(({ crt9010 }) => crt9010),
    'CRT100-10 [s]': numbers(({ crt10010 }) => crt10010),
    'whole-window time constant [s]': numbers(({ wholeWindowTimeConstant }) => wholeWindowTimeConstant),
    'critical time [s]': numbers(({ criticalTime }) => criticalTime),
    'from time [s]': numbers(({ fromTime }) => fromTime),
    'to time [s]': numbers(({ toTime }) => toTime),
    method: outcomes.map(({ result }) => result?.method ?? ''),
    channel: outcomes.map(({ result }) => result?.channel ?? ''),
    roi: outcomes.map(({ trace }) => [trace?.roi ?? []].flat().join(' ')),
    warnings: outcomes.map(({ warnings }) => warnings.map(({ code }) => code).join(' ')),
    error: outcomes.map(({ refusal = '' }) => refusal),
    'press duration [s]': numbers(({ pressDuration }) => pressDuration),
    'recovery time [s]': numbers(({ recoveryTime }) => recoveryTime),
    corrected: outcomes.map(({ trace }) => (trace ? String(trace.raw !== undefined) : '')),
    'median pCRT [s]': outcomes.map(() => together?.median ?? NaN),
    spread: outcomes.map(() => together?.spread ?? NaN),
  }).toCsv();
}

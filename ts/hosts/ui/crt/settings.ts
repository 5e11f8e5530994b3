import type { FitOptions } from '../../../crt/fit/options.js';
import type { CrtResult } from '../../../crt/fit/result.js';
import { checkbox, choice, field, numberIn, numberInput, row, showNumber } from '../parts/controls.js';
import { h } from '../parts/dom.js';

const WINDOWS = {
  auto: 'Automatic, for each press',
  whole: 'From the brightest sample (pyCRT)',
  'from local max': 'In a range, from its brightest',
  'by time': 'Exactly a range',
};
/** pyCRT's limit, in percent. The stable method has none. */
const LIMITS = { pycrt: 12, stable: undefined };

/** What the controls say, as plain data. */
export interface Settings {
  readonly method: keyof typeof LIMITS;
  readonly limit?: number;
  readonly invert: boolean;
  readonly window: keyof typeof WINDOWS;
  readonly fromTime?: number;
  readonly toTime?: number;
}

export function fitOptions({ method, limit = Infinity, invert, window, fromTime, toTime }: Settings): FitOptions {
  const shared = { method, exclusionCriteria: limit / 100, invert: invert || undefined };
  if (window === 'auto') return shared;
  if (window === 'whole') return { ...shared, sliceMethod: 'from local max' };
  return { ...shared, sliceMethod: window, fromTime, toTime };
}

/** How a stored result was made. */
export function settingsOfResult({ method, invert = false, fromTime, toTime }: CrtResult): Settings {
  return { method, limit: LIMITS[method], invert, window: 'by time', fromTime, toTime };
}

/** The controls that decide how a trace is fitted. */
export class FitSettings {
  readonly element: HTMLElement;
  readonly #method: HTMLSelectElement;
  readonly #window: HTMLSelectElement;
  readonly #limit: HTMLInputElement;
  readonly #invert: ReturnType<typeof checkbox>;
  readonly #range: HTMLInputElement[];

  constructor(changed: () => void) {
    this.#limit = numberInput({ min: 0, placeholder: 'none' }, changed);
    this.#method = choice({ stable: 'Stable', pycrt: 'pyCRT' }, () => {
      showNumber(this.#limit, LIMITS[this.value.method]);
      changed();
    });
    this.#invert = checkbox('The signal rises (invert)', false, changed);
    this.#window = choice(WINDOWS, changed);
    this.#range = [0, 1].map(() =>
      numberInput({}, () => {
        this.takeByHand();
        changed();
      }),
    );
    this.element = h(
      'div',
      { class: 'stack' },
      row(field('Window', this.#window), field('From (s)', this.#range[0]), field('To (s)', this.#range[1])),
      row(
        field('Method', this.#method),
        h('label', { class: 'field limit' }, h('span', {}, 'Refuse above uncertainty (%)'), this.#limit),
        this.#invert.element,
      ),
    );
  }

  get value(): Settings {
    const [fromTime, toTime] = this.#range.map(numberIn);
    const [method, window] = [this.#method.value as Settings['method'], this.#window.value as Settings['window']];
    return { method, limit: numberIn(this.#limit), invert: this.#invert.input.checked, window, fromTime, toTime };
  }

  /** The range is left to `showRange`. */
  set value({ method, limit, invert, window }: Settings) {
    [this.#method.value, this.#invert.input.checked, this.#window.value] = [method, invert, window];
    showNumber(this.#limit, limit);
  }

  /** Rounded outwards, so that taking the range by hand keeps the samples at its ends. */
  showRange([from, to]: readonly number[]): void {
    this.#range[0].valueAsNumber = Math.floor(100 * from + 1e-6) / 100;
    this.#range[1].valueAsNumber = Math.ceil(100 * to - 1e-6) / 100;
  }

  takeByHand(): void {
    if (this.#window.value !== 'by time') this.#window.value = 'from local max';
  }

  /** A range belongs to one trace. */
  forgetRange(): void {
    if (this.#window.value !== 'whole') this.#window.value = 'auto';
  }
}

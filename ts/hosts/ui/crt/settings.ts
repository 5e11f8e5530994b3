import type { FitOptions } from '../../../crt/fit/options.js';
import type { CrtResult } from '../../../crt/fit/result.js';
import { checkbox, choice, field, numberIn, numberInput, row } from '../parts/controls.js';
import { h } from '../parts/dom.js';

const WINDOWS = {
  auto: 'Automatic, for each press',
  whole: 'From the brightest sample (pyCRT)',
  'from local max': 'In a range, from its brightest',
  'by time': 'Exactly a range',
};
/** pyCRT's limit, in percent. The stable method has none. */
const LIMITS = { pycrt: '12', stable: '' };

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
      this.#limit.value = LIMITS[this.#method.value as keyof typeof LIMITS];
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

  /** Whether every press is to be found and fitted. */
  get automatic(): boolean {
    return this.#window.value === 'auto';
  }

  get options(): FitOptions {
    const shared = {
      method: this.#method.value as FitOptions['method'],
      exclusionCriteria: (numberIn(this.#limit) ?? Infinity) / 100,
      invert: this.#invert.input.checked || undefined,
    };
    if (this.automatic) return shared;
    if (this.#window.value === 'whole') return { ...shared, sliceMethod: 'from local max' };
    const [fromTime, toTime] = this.#range.map(numberIn);
    return { ...shared, sliceMethod: this.#window.value as FitOptions['sliceMethod'], fromTime, toTime };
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

  /** Shows how a stored result was made. */
  adopt({ method, invert = false }: CrtResult): void {
    this.#invert.input.checked = invert;
    [this.#method.value, this.#limit.value, this.#window.value] = [method, LIMITS[method], 'by time'];
  }
}

import { fill, h } from './dom.js';

export interface EditableRow<Item> {
  readonly element: HTMLElement;
  show(item: Item, index: number): void;
}

/** Rows of controls that are updated in place. A row that was built anew would lose the click or Tab that changed it. */
export class Rows<Item> {
  readonly element = h('div', { class: 'rows' });
  readonly #make: () => EditableRow<Item>;
  readonly #rows: EditableRow<Item>[] = [];

  constructor(make: () => EditableRow<Item>) {
    this.#make = make;
  }

  show(items: readonly Item[]): void {
    const hadMore = this.#rows.splice(items.length).length > 0;
    if (hadMore) fill(this.element, ...this.#rows.map(({ element }) => element));
    while (this.#rows.length < items.length) {
      const row = this.#make();
      this.#rows.push(row);
      this.element.append(row.element);
    }
    items.forEach((item, index) => this.#rows[index].show(item, index));
  }

  /** Puts the cursor into a row's text, to name what was just added. */
  rename(index: number): void {
    const input = this.#rows.at(index)?.element.querySelector<HTMLInputElement>('input[type=text]');
    input?.focus();
    input?.select();
  }
}

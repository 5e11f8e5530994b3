import type { Warning } from '../../../runtime/errors.js';
import { fill, h, withAttributes, type Child } from './dom.js';

export function button(label: string, action: () => unknown, kind: 'primary' | 'plain' = 'plain'): HTMLButtonElement {
  const element = h('button', { type: 'button', class: kind }, label);
  element.addEventListener('click', () => void action());
  return element;
}

/** A button that asks for files. `accept` lists endings, or is `'folder'`. */
export function fileButton(
  label: string,
  accept: string,
  chosen: (files: File[]) => unknown,
  kind?: 'primary',
): HTMLElement {
  const input = h('input', {
    type: 'file',
    hidden: '',
    ...(accept === 'folder' ? { webkitdirectory: '' } : { accept }),
  });
  input.addEventListener('change', () => {
    const files = Array.from(input.files ?? []);
    // So that the same file can be chosen again.
    input.value = '';
    if (files.length > 0) void chosen(files);
  });
  return h(
    'span',
    {},
    button(label, () => input.click(), kind),
    input,
  );
}

export const field = (label: string, control: HTMLElement): HTMLLabelElement =>
  h('label', { class: 'field' }, h('span', {}, label), control);

export function choice(labels: Record<string, string>, changed?: () => unknown): HTMLSelectElement {
  const select = h('select', {}, ...Object.entries(labels).map(([value, label]) => h('option', { value }, label)));
  select.addEventListener('change', () => void changed?.());
  return select;
}

/** Gives a choice other options, whose values are their labels unless `first` has a label for none. */
export function offer(select: HTMLSelectElement, values: readonly string[], first?: string): HTMLSelectElement {
  const options = values.map((value) => h('option', { value }, value));
  return fill(select, first !== undefined && h('option', { value: '' }, first), ...options);
}

/** Names a control for those who cannot see the row that it is in. */
export const labelled = <T extends Element>(control: T, label: string): T =>
  withAttributes(control, { 'aria-label': label });

export function textInput(attributes: Record<string, string | number>, changed: () => unknown): HTMLInputElement {
  const input = h('input', { type: 'text', ...attributes });
  input.addEventListener('change', () => void changed());
  return input;
}

export function showNumber(input: HTMLInputElement, value: number | undefined): void {
  input.value = value === undefined ? '' : String(Number(value.toPrecision(12)));
}

export function numberInput(attributes: Record<string, string | number>, changed?: () => unknown): HTMLInputElement {
  const input = h('input', { type: 'number', step: 'any', ...attributes });
  input.addEventListener('change', () => void changed?.());
  return input;
}

export const numberIn = ({ valueAsNumber }: HTMLInputElement): number | undefined =>
  Number.isNaN(valueAsNumber) ? undefined : valueAsNumber;

export function checkbox(
  label: string,
  checked: boolean,
  changed?: () => unknown,
): { element: HTMLElement; input: HTMLInputElement } {
  const input = Object.assign(h('input', { type: 'checkbox' }), { checked });
  input.addEventListener('change', () => void changed?.());
  return { element: h('label', { class: 'check' }, input, label), input };
}

export const row = (...children: Child[]): HTMLElement => h('div', { class: 'row' }, ...children);
export const stack = (...children: Child[]): HTMLElement => h('div', { class: 'stack' }, ...children);
export const hint = (text = ''): HTMLElement => h('p', { class: 'hint' }, text);
export const card = (title: string, ...children: Child[]): HTMLElement =>
  h('section', { class: 'card', part: 'card', tabindex: -1 }, h('h2', {}, title), ...children);

export function facts(entries: readonly (readonly [name: string, value: string])[]): HTMLElement {
  return h('dl', {}, ...entries.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))));
}

export function warningList(warnings: readonly Warning[]): Child {
  const messages = [...new Set(warnings.map(({ message }) => message))];
  return (
    messages.length > 0 &&
    h('ul', { class: 'warnings', 'aria-label': 'Warnings' }, ...messages.map((message) => h('li', {}, message)))
  );
}

export function grid(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  const body = rows.map((cells) => h('tr', {}, ...cells.map((cell) => h('td', {}, cell))));
  return h('div', { class: 'grid', tabindex: 0 }, h('table', {}, h('thead', {}, head), h('tbody', {}, ...body)));
}

/** As an image, an SVG can run no script and touch no style. */
export function figure(drawing: string, description: string): HTMLImageElement {
  return h('img', { class: 'figure', alt: description, src: `data:image/svg+xml,${encodeURIComponent(drawing)}` });
}

/** Time for a slow disk to have started on the download. */
const KEEP_URL_MS = 60_000;

export function download(name: string, content: string | Uint8Array | Blob): void {
  // With no type of its own, a browser may take the file for text and add ".txt".
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

/** The last part of a path or URL. */
export const baseName = (path: string): string => path.replace(/\/+$/, '').split('/').at(-1) ?? path;

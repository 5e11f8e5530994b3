export type Child = Node | string | false | undefined;

const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** Makes an element. A string is always text: nothing in the interface is parsed as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElement(tag), attributes), ...children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children);
}

export function withAttributes<T extends Element>(element: T, attributes: Record<string, string | number>): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

const labelOf = (control: Element): string | null => control.getAttribute('aria-label') ?? control.textContent;

/** Gives the focus to the control that took another's place, or else to the card, so that a keyboard keeps its place. */
function handOver(lost: Element, parent: Element): void {
  const twin = Array.from(parent.querySelectorAll(lost.localName)).find((one) => labelOf(one) === labelOf(lost));
  const heir = (twin ?? parent.closest('[tabindex="-1"]')) as HTMLElement | null;
  heir?.focus({ preventScroll: true });
}

/** Replaces an element's children, and keeps the focus near where it was. */
export function fill<T extends Element>(element: T, ...children: Child[]): T {
  const { activeElement } = element.getRootNode() as Partial<ShadowRoot>;
  const focused = activeElement !== element && element.contains(activeElement ?? null) ? activeElement : undefined;
  element.replaceChildren(...present(children));
  if (focused) handOver(focused, element);
  return element;
}

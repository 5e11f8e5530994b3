const targetOf = (event: KeyboardEvent): Element | undefined =>
  event.composedPath().find((target) => target instanceof Element);

const TYPED_IN = 'input:not([type=checkbox], [type=range]), textarea, [contenteditable], dialog *';
const USES_ARROWS = `${TYPED_IN}, select, input[type=range], .grid`;
const USES_SPACE = `${TYPED_IN}, select, input[type=checkbox], button, summary`;

export const isTyping = (event: KeyboardEvent): boolean => targetOf(event)?.matches(TYPED_IN) === true;

/** Whether neither the browser nor the control that has the focus has a use of its own for this key. */
export function isFreeKey(event: KeyboardEvent): boolean {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return false;
  return targetOf(event)?.matches(event.key === ' ' ? USES_SPACE : USES_ARROWS) !== true;
}

/** The way that each arrow key points on the screen. */
export const ARROWS: Partial<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

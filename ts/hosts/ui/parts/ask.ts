import { button, row, stack } from './controls.js';
import { h } from './dom.js';

/** Asks in a modal dialog, whose default is to keep the work. The browser gives the focus back afterwards. */
export function askToDiscard(parent: ParentNode, unsaved: readonly string[]): Promise<boolean> {
  const dialog = h('dialog', { 'aria-label': 'Discard your work?' });
  const keep = button('Keep it', () => dialog.close(), 'primary');
  const discard = button('Discard', () => dialog.close('discard'));
  const loss = h('p', {}, `You have not saved ${new Intl.ListFormat('en-GB').format(unsaved)}.`);
  dialog.append(stack(h('h2', {}, 'Discard your work?'), loss, row(keep, discard)));
  parent.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'discard');
    }),
  );
}

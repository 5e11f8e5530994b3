import { CrtPanel } from './crt/panel.js';
import { RecordingViewer } from './recording/viewer.js';

export { droppedFiles } from './dropped-files.js';
export { CrtPanel, RecordingViewer };

declare global {
  interface HTMLElementTagNameMap {
    'physiolens-crt': CrtPanel;
    'physiolens-recording': RecordingViewer;
  }
}

/** Registers `<physiolens-crt>` and `<physiolens-recording>`. It does nothing a second time, or on a server. */
export function defineElements(): void {
  if (typeof customElements === 'undefined') return;
  if (!customElements.get('physiolens-crt')) customElements.define('physiolens-crt', CrtPanel);
  if (!customElements.get('physiolens-recording')) customElements.define('physiolens-recording', RecordingViewer);
}

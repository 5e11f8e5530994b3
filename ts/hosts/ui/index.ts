import { CrtPanel } from './crt/panel.js';
import type { PhysiolensEventMap } from './parts/events.js';
import { RecordingViewer } from './recording/viewer.js';

export { droppedFiles } from './dropped-files.js';
export { gazeOverVideo, type GazeOverVideo, type GazeOverVideoOptions } from './own-video/gaze-over-video.js';
export type { FrameDetail, PhysiolensEventMap } from './parts/events.js';
export { CrtPanel, RecordingViewer };

declare global {
  interface HTMLElementTagNameMap {
    'physiolens-crt': CrtPanel;
    'physiolens-recording': RecordingViewer;
  }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- this adds to the DOM's own interface
  interface GlobalEventHandlersEventMap extends PhysiolensEventMap {}
}

/** Registers `<physiolens-crt>` and `<physiolens-recording>`. It does nothing a second time, or on a server. */
export function defineElements(): void {
  if (typeof customElements === 'undefined') return;
  if (!customElements.get('physiolens-crt')) customElements.define('physiolens-crt', CrtPanel);
  if (!customElements.get('physiolens-recording')) customElements.define('physiolens-recording', RecordingViewer);
}

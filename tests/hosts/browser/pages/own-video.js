import { neon } from 'physiolens';
import { gazeOverVideo } from 'physiolens/ui';

// All that such a page needs of the package. The tests call them.
Object.assign(globalThis, { openRecording: neon.open, gazeOverVideo });

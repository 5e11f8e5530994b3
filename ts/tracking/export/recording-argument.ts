import { describeValue, invalidInput } from '../../runtime/errors.js';
import { Recording } from '../recording/model/recording.js';

export function checkRecording(value: unknown, owner: string): void {
  if (!(value instanceof Recording))
    throw invalidInput(`${owner} needs a recording from neon.open, not ${describeValue(value)}.`);
}

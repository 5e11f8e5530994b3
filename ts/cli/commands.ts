import type { Command } from './command.js';

/** Every command, loaded only when it is the one that runs. */
export const COMMANDS: Readonly<Record<string, { summary: string; load(): Promise<Command> }>> = {
  crt: {
    summary: 'Measure capillary refill time from videos, traces and archives',
    load: async () => (await import('./crt/command.js')).crtCommand,
  },
  surface: {
    summary: 'Map gaze onto a surface with markers, or onto a bright screen',
    load: async () => (await import('./surface/command.js')).surfaceCommand,
  },
};

import type { Command } from './shell/command.js';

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
  study: {
    summary: 'Analyse every recording of a project, with tables, heatmaps and a report',
    load: async () => (await import('./study/command.js')).studyCommand,
  },
  info: { summary: 'Say what a recording or video holds', load: async () => (await import('./info.js')).info },
  export: {
    summary: 'Write a recording as BIDS or Cloud CSV',
    load: async () => (await import('./export.js')).exportCommand,
  },
  slice: {
    summary: 'Cut frames, timestacks or a shorter video out of a video',
    load: async () => (await import('./slice.js')).sliceCommand,
  },
  overlay: {
    summary: 'Draw gaze, scanpaths or markers on a scene video',
    load: async () => (await import('./overlay/command.js')).overlayCommand,
  },
  app: {
    summary: 'Serve the browser app to this computer',
    load: async () => (await import('./app/command.js')).appCommand,
  },
  sample: {
    summary: 'Generate a video or a recording to try the other commands on',
    load: async () => (await import('./sample.js')).sampleCommand,
  },
  pupil: {
    summary: 'Clean pupil diameters, and measure the light reflex',
    load: async () => (await import('./eye/pupil.js')).pupilCommand,
  },
  fixations: {
    summary: 'Detect fixations in gaze',
    load: async () => (await import('./eye/fixations.js')).fixationsCommand,
  },
  aoi: {
    summary: 'Measure fixations in areas of interest',
    load: async () => (await import('./eye/aoi.js')).aoiCommand,
  },
  quality: {
    summary: 'Report loss, gaps, rates and precision of eye-tracking recordings',
    load: async () => (await import('./eye/quality.js')).qualityCommand,
  },
};

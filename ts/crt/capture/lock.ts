import type { Warning } from '../../runtime/errors.js';

/** The Image Capture standard's members, which TypeScript's DOM types lack. */
type Values = Partial<Record<string, unknown>>;

const CONTROLS = [
  { mode: 'exposureMode', value: 'exposureTime', code: 'EXPOSURE_NOT_LOCKED', what: 'exposure' },
  { mode: 'whiteBalanceMode', value: 'colorTemperature', code: 'WHITE_BALANCE_NOT_LOCKED', what: 'white balance' },
] as const;

export interface Lock {
  /** One for each control that is still automatic, as far as the browser tells. */
  readonly warnings: Warning[];
  /** Gives the controls back to the camera. */
  release(): Promise<void>;
}

/** Holds exposure and white balance at their present values. Left automatic, they would cancel part of the refill. */
export async function lockControls(track: MediaStreamTrack): Promise<Lock> {
  const settings = (): Values => track.getSettings() as Values;
  // Whether it worked is read from the settings, since browsers also ignore constraints silently.
  const apply = (values: Values): Promise<void> =>
    track.applyConstraints({ advanced: [values] }).catch(() => undefined);
  const capabilities = ((track as Partial<MediaStreamTrack>).getCapabilities?.() ?? {}) as Values;
  const [warnings, previous]: [Warning[], Values] = [[], {}];
  for (const { mode, value, code, what } of CONTROLS) {
    const [before, modes] = [settings(), capabilities[mode]];
    if (before[mode] !== 'manual' && Array.isArray(modes) && modes.includes('manual')) {
      previous[mode] = before[mode] ?? 'continuous';
      await apply({ [mode]: 'manual' });
      if (before[value]) await apply({ [mode]: 'manual', [value]: before[value] });
    }
    if (settings()[mode] === 'manual') continue;
    const message = `The camera's ${what} could not be locked. If it adjusts itself during the refill, the result is biased; turn that off in the camera's own settings.`;
    warnings.push({ code, message });
  }
  return { warnings, release: () => (Object.keys(previous).length > 0 ? apply(previous) : Promise.resolve()) };
}

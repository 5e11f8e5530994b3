import { button, card, facts, hint, warningList } from '../parts/controls.js';
import { fileName, saveTable, tableDownloads } from '../parts/outputs.js';
import type { Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';

/** The tables that nothing shows, and that are read only to be saved. */
const UNREAD = { saccades: 'Saccades', imu: 'IMU' } as const;

/** What the recording is, and each of its tables as the edits leave it. */
export function summaryCard(context: RecordingContext, contents: Contents): HTMLElement {
  const { recording, video, gaze, eyeStates, fixations, blinks, events, warnings } = contents;
  const [{ stem }, activity] = [context, activityIn(context)];
  const isCut = (recording.edits?.fromS ?? recording.edits?.toS) !== undefined;
  const entries = {
    Wearer: recording.wearer,
    Started: Number.isNaN(recording.startDate.getTime()) ? undefined : recording.startDate.toLocaleString(),
    Duration: recording.durationS && `${recording.durationS.toFixed(1)} s`,
    'Gaze samples': gaze?.length,
    Fixations: fixations?.length,
    Blinks: blinks?.length,
    'Exported by': recording.exportedBy,
  };
  const tables = { Gaze: gaze, 'Eye states': eyeStates, Fixations: fixations, Blinks: blinks, Events: events };
  const downloads = tableDownloads(stem, tables);
  for (const name of (['saccades', 'imu'] as const).filter((one) => recording.contents.includes(one))) {
    const save = (): Promise<void> =>
      activity.run('Reading', async (task) => saveTable(fileName(stem, name, 'csv'), await recording[name](task)));
    downloads.append(button(`${UNREAD[name]} CSV`, save));
  }
  return card(
    isCut ? 'The part to analyse' : 'Recording',
    facts(
      Object.entries(entries).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)] as const])),
    ),
    !video && hint('There is no scene video to show.'),
    warningList(warnings),
    downloads,
    activity.element,
  );
}

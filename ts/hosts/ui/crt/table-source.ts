import { readTrace } from '../../../crt/files/trace-csv.js';
import type { TraceFileOptions } from '../../../crt/files/trace-options.js';
import type { Source } from '../../../io/source.js';
import type { Task } from '../parts/activity.js';
import { card, choice, field, hint, numberIn, numberInput, row, showNumber, textInput } from '../parts/controls.js';
import type { TableInputs } from './entry.js';
import { channelChoice, type SourceContext, type TraceSource } from './source.js';

const UNITS = {
  '': 'Automatic',
  s: 'Seconds',
  ms: 'Milliseconds',
  us: 'Microseconds',
  ns: 'Nanoseconds',
  min: 'Minutes',
  frames: 'Frames',
};

/** A CSV file or workbook, with the controls that say what its header does not. */
export function tableSource(
  source: Source,
  name: string,
  { analysis, activity, measured }: SourceContext,
  earlier: TableInputs = {},
): TraceSource & { read(task: Task): Promise<void> } {
  const changed = (): Promise<void> => activity.run('Reading', read);
  const [column, timeColumn, sheet] = [earlier.column, earlier.timeColumn, earlier.sheet].map((value = '') =>
    textInput({ placeholder: 'Automatic', size: 10, value }, changed),
  );
  const timeUnit = choice(UNITS, changed);
  const fps = numberInput({ min: 0 }, changed);
  const channel = channelChoice(() => void changed());
  [timeUnit.value, channel.value] = [earlier.timeUnit ?? '', earlier.channel ?? 'g'];
  showNumber(fps, earlier.fps);
  const typed = ({ value }: HTMLInputElement | HTMLSelectElement): string | undefined => value.trim() || undefined;

  async function read({ signal }: Task): Promise<void> {
    analysis.clear();
    const table = {
      column: typed(column),
      timeColumn: typed(timeColumn),
      timeUnit: typed(timeUnit) as TraceFileOptions['timeUnit'],
      fps: numberIn(fps),
      sheet: typed(sheet),
      channel: channel.value,
    };
    const trace = await readTrace(source, table);
    signal.throwIfAborted();
    await measured([trace], { table });
  }

  const element = card(
    'Table',
    hint("Fill in what the file's header does not say. A column goes by its name, or by its number from 1."),
    row(field('Time column', timeColumn), field('Time unit', timeUnit), field('Frames a second (fps)', fps)),
    row(field('Column', column), field('Channel', channel), /xlsx$/i.test(name) && field('Sheet', sheet)),
  );
  return { element, read, close: () => undefined };
}

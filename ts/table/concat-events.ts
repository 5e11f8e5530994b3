import { describeValue, invalidInput } from '../runtime/errors.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { clockSpans, placedOnClocks } from './clock-spans.js';
import { CLOCK, RECORDING_ID, stackRows, START, TIMESTAMP, type Column } from './columns.js';
import { Events, eventsArgument, singular } from './events.js';
import { statedId } from './parts.js';

function columnsToJoin(events: Events): Map<string, Column> {
  const renamed = new Map([
    [TIMESTAMP, START],
    ['type', `${singular(events.type)} type`],
  ]);
  if (events.type === 'events') renamed.set('name', 'message name');
  return new Map<string, Column>([
    ['type', new Array<string>(events.length).fill(singular(events.type))],
    ...[...events.toData().columns].map(([name, values]) => [renamed.get(name) ?? name, values] as const),
  ]);
}

/** Where only some tables know of a jump, the others are placed on their clocks. */
function onCommonClocks(tables: readonly Events[]): Events[] {
  const spans = tables.filter((events) => events.has(CLOCK) && events.length > 0).map(clockSpans);
  if (spans.length === 0) return [...tables];
  const most = spans.reduce((a, b) => (b.length > a.length ? b : a));
  return tables
    .map((events) => placedOnClocks(events, most))
    .map((events) =>
      events.has(CLOCK) ? events : events.withColumns({ [CLOCK]: new Float64Array(events.length).fill(most[0].index) }),
    );
}

/**
 * All the events in one table, in order of their start, with a column `type` and the columns of each. Tables from
 * different recordings also get a column `recording id`.
 */
export function concatEvents(tables: readonly Events[]): Events {
  const given: unknown = tables;
  if (!Array.isArray(given)) throw invalidInput(`concatEvents needs a list of events, not ${describeValue(given)}.`);
  const all = onCommonClocks(tables.map((events) => eventsArgument(events, 'concatEvents')));
  const ids = all.map((events) => statedId(events, RECORDING_ID));
  const pooled = new Set(ids.filter(Boolean)).size > 1 || all.some((events) => events.has(RECORDING_ID));
  const parts = all.map((events, i) => {
    const columns = columnsToJoin(events);
    if (!pooled || events.has(RECORDING_ID)) return columns;
    return columns.set(RECORDING_ID, new Array<string>(events.length).fill(ids[i] ?? 'unknown'));
  });
  const shared = Object.entries(all.at(0)?.metadata ?? {}).filter(
    ([key, value]) => !pooled || all.every(({ metadata }) => metadata[key] === value),
  );
  const warnings = mergeWarnings(all.flatMap((events) => events.warnings));
  return new Events(stackRows(parts), { metadata: Object.fromEntries(shared), warnings, copy: false });
}

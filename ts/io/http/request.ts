// One request, repeated while its failure may pass.
import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { displayName, type Remote } from './remote.js';

export const PARTIAL_CONTENT = 206;
export const FORBIDDEN = 403;
export const RANGE_NOT_SATISFIABLE = 416;
export const GONE = [404, 410];

/** The statuses of a server that is busy or restarting. */
const PASSING = [408, 429, 500, 502, 503, 504];
/** Before each further attempt, unless the server says how long to wait. */
const WAITS_MS = [250, 500, 1000, 2000];
const MAX_TOTAL_WAIT_MS = 30_000;
/** Short, because what a browser refuses for good looks the same as a broken connection. */
const WAITS_AFTER_BREAK_MS = [0, 250];

const OTHER_ORIGIN =
  " A server of another origin must allow this page (CORS), in its error responses too, and the page's content " +
  'security policy must allow the server.';

export interface Asking {
  readonly method?: 'HEAD';
  /** As in the header, such as `0-99`. */
  readonly range?: string;
  /** Whether the body of a success is wanted. Default: true. */
  readonly body?: boolean;
  readonly signal?: AbortSignal;
}

export interface Answer {
  readonly status: number;
  readonly ok: boolean;
  readonly headers: Headers;
  /** Empty unless it was wanted and the status is a success. */
  readonly body: Blob;
}

/** No whole answer came. A browser does not say whether the network failed or it refused to hand the answer over. */
export class NoAnswer extends PhysiolensError {}

export function fetchError({ url }: Remote, why: string): PhysiolensError {
  return new PhysiolensError('IO_ERROR', `Could not fetch ${displayName(url)}: ${why}.`);
}

export function statusError({ url }: Remote, status: number): PhysiolensError {
  const advice = [401, FORBIDDEN].includes(status) ? ' If it needs a login, pass { url, headers } as the source.' : '';
  const message = `Could not fetch ${displayName(url)}: the server answered with status ${status}.${advice}`;
  return new PhysiolensError(GONE.includes(status) ? 'NOT_FOUND' : 'IO_ERROR', message);
}

function noAnswer({ url }: Remote, cause: unknown): NoAnswer {
  const reason = messageOf(cause instanceof Error && cause.cause ? cause.cause : cause).replace(/\.$/, '');
  const origin = (globalThis as { location?: Location }).location?.origin;
  const foreign = origin !== undefined && new URL(url).origin !== origin;
  const advice = foreign ? OTHER_ORIGIN : '';
  return new NoAnswer('IO_ERROR', `Could not fetch ${displayName(url)}: ${reason}.${advice}`, { cause });
}

/** Each attempt has a signal of its own, because Node's `fetch` leaves a listener on the one that it is given. */
async function attempt(remote: Remote, { method, range, body = true, signal }: Asking): Promise<Answer> {
  const { url, credentials, fetch: send = fetch } = remote;
  const headers = { ...remote.headers, ...(range && { range: `bytes=${range}` }) };
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  signal?.addEventListener('abort', abort);
  try {
    const response = await send(url, { method, headers, credentials, signal: controller.signal });
    const { status, ok } = response;
    if (ok && body) return { status, ok, headers: response.headers, body: await response.blob() };
    response.body?.cancel().catch(() => undefined);
    return { status, ok, headers: response.headers, body: new Blob() };
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** `Retry-After` holds seconds or a date. */
function askedWaitMs(headers: Headers): number | undefined {
  const text = headers.get('Retry-After') ?? '';
  const ms = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((done) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      done();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener('abort', end);
  });
}

/** Any answer but that of a busy server. A connection that breaks is tried again too. */
export async function request(remote: Remote, asking: Asking): Promise<Answer> {
  let breaks = 0;
  let waits = 0;
  let waitedMs = 0;
  for (;;) {
    throwIfCancelled(asking.signal);
    let answer: Answer;
    try {
      answer = await attempt(remote, asking);
    } catch (cause) {
      throwIfCancelled(asking.signal);
      if (breaks === WAITS_AFTER_BREAK_MS.length) throw noAnswer(remote, cause);
      await pause(WAITS_AFTER_BREAK_MS[breaks++], asking.signal);
      continue;
    }
    if (!PASSING.includes(answer.status)) return answer;
    const answered = `the server answered with status ${answer.status}`;
    if (waits === WAITS_MS.length) throw fetchError(remote, `${answered}, ${waits + 1} times`);
    const waitMs = askedWaitMs(answer.headers) ?? WAITS_MS[waits];
    waits++;
    waitedMs += waitMs;
    if (waitedMs > MAX_TOTAL_WAIT_MS)
      throw fetchError(remote, `${answered}, and asks to wait ${Math.ceil(waitMs / 1000)} s`);
    await pause(waitMs, asking.signal);
  }
}

/** As `request`, with `undefined` where no answer came. */
export function requestIfAnswered(remote: Remote, asking: Asking): Promise<Answer | undefined> {
  return request(remote, asking).catch((error: unknown) => {
    if (error instanceof NoAnswer) return undefined;
    throw error;
  });
}

/** Asks for the first byte. A range of a compressed object cannot be decoded, so where that fails it asks for all. */
export async function requestStart(remote: Remote, asking: Asking): Promise<Answer> {
  return (await requestIfAnswered(remote, { ...asking, range: '0-0' })) ?? request(remote, asking);
}

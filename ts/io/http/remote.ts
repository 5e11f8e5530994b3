import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord, oneOf, readOptions, rule, type Rule, type Rules } from '../../runtime/options.js';

/** A URL together with what its server needs. It stands wherever a URL does, for a file or for a folder. */
export interface RemoteSource {
  /** The file or folder. A relative URL counts from the page. */
  readonly url: string | URL;
  /** Sent with every request for the file, or for any file below the folder: `Authorization`, for example. */
  readonly headers?: HeadersInit;
  /** Whether a browser sends cookies, as for `fetch`. Default: `'same-origin'`. */
  readonly credentials?: RequestCredentials;
  /**
   * Makes the requests in place of the global `fetch`. It must pass on `init`, which holds the range and the signal.
   * A function cannot go to a worker, so give `headers` there.
   */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** A checked `RemoteSource`. Without `fetch` it is plain data. */
export interface Remote extends RemoteSource {
  readonly url: string;
  readonly headers?: Record<string, string>;
}

const isLocation = (value: unknown): value is string | URL => typeof value === 'string' || value instanceof URL;

/** A `Request` or a `Response` has a `url` too, and is not one. */
export const isRemoteSource = (value: unknown): value is RemoteSource => isRecord(value) && Object.hasOwn(value, 'url');

/** The message leaves out the values, which are often secrets. */
const headersRule: Rule<HeadersInit> = (value, name) => {
  try {
    const headers = new Headers(value as HeadersInit);
    const entries: [string, string][] = [];
    headers.forEach((text, key) => entries.push([key, text]));
    return Object.fromEntries(entries);
  } catch {
    throw invalidInput(`${name} must be an object of HTTP header names and values, with no line breaks in them.`);
  }
};

const remoteRules: Rules<RemoteSource> = {
  url: rule('a URL', isLocation),
  headers: headersRule,
  credentials: oneOf('omit', 'same-origin', 'include'),
  fetch: rule('a function', (value): value is typeof fetch => typeof value === 'function'),
};

/** A relative URL counts from the page, as it does for `fetch`. */
export function absoluteUrl(location: string | URL): URL {
  try {
    return new URL(location, (globalThis as { location?: Location }).location?.href);
  } catch {
    throw invalidInput(`${describeValue(String(location))} is not a URL.`);
  }
}

export function remoteOf(source: string | URL | RemoteSource): Remote {
  if (isLocation(source)) return { url: absoluteUrl(source).href };
  const checked = readOptions('A source with a url', source, remoteRules);
  return { ...(checked as Remote), url: absoluteUrl(remoteRules.url(checked.url, 'url')).href };
}

/** A URL without the query, which often holds an access token, and without a data URL's content. */
export function displayName(url: string | URL): string {
  const text = String(url);
  return text.startsWith('data:') ? 'the data URL' : text.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
}

import { describeValue, PhysiolensError, type Warning } from '../runtime/errors.js';
import { readWhole, type ByteSource } from './source.js';
import { decodeText, nameKey } from './text.js';

/** A JSON value. An integer that a double cannot hold is a `bigint`. */
export type Json = null | boolean | number | bigint | string | readonly Json[] | JsonObject;
/** A JSON object. Members that are `undefined` are not written. */
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

const MAX_BYTES = 2 ** 26;
const MAX_DEPTH = 200;
/** Reading a `bigint` takes more than linear time. */
const MAX_DIGITS = 1000;
// Each takes one piece at a time: a pattern that repeats a group overflows its stack on a long text.
const BLANK = /\s+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const STRING_PART = /[^"\\\r\n]+|\\./y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const WORDS = { true: true, false: false, null: null, NaN: NaN, Infinity: Infinity, '-Infinity': -Infinity };

/**
 * Parses JSON, with the comments and trailing commas that people type and the `NaN` that Python writes. `JSON.parse`
 * would round a nanosecond timestamp, keep the last of two equal keys in silence, and name no line.
 */
export function parseJson(text: string, name: string): Json {
  let at = 0;
  const fail = (why: string): never => {
    const line = text.slice(0, at).split(/\r\n?|\n/).length;
    throw new PhysiolensError('CORRUPT_FILE', `${name}, line ${line}: ${why}.`);
  };
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const skip = (pattern: RegExp): void => {
    for (pattern.lastIndex = at; pattern.test(text);) at = pattern.lastIndex;
  };
  const take = (token: string): boolean => {
    skip(BLANK);
    if (!text.startsWith(token, at)) return false;
    at += token.length;
    return true;
  };
  const expected = (what: string): never =>
    fail(
      `expected ${what}, but found ${at < text.length ? describeValue(text.slice(at, at + 20)) : 'the end of the file'}`,
    );
  const string = (what: string): string => {
    const start = at;
    if (text[at++] === '"') skip(STRING_PART);
    if (text[start] !== '"' || text[at++] !== '"') {
      at = start;
      expected(what);
    }
    const quoted = text.slice(start, at);
    try {
      return JSON.parse(quoted.replaceAll('\t', '\\t')) as string;
    } catch {
      return fail(`${describeValue(quoted)} has a control character or a backslash that is not doubled`);
    }
  };
  const items = (close: string, item: () => void): void => {
    while (!take(close)) {
      item();
      if (take(close)) return;
      if (!take(',')) expected(`a comma or ${close}`);
    }
  };
  const value = (depth: number): Json => {
    if (depth > MAX_DEPTH) fail('values are nested too deeply');
    if (take('[')) {
      const list: Json[] = [];
      items(']', () => list.push(value(depth + 1)));
      return list;
    }
    if (take('{')) {
      const members = new Map<string, Json>();
      items('}', () => {
        const key = string('a name in straight double quotes');
        if (members.has(key)) fail(`${describeValue(key)} is given twice`);
        members.set(key, take(':') ? value(depth + 1) : expected('a colon'));
      });
      return Object.fromEntries(members);
    }
    for (const [word, meaning] of Object.entries(WORDS)) if (take(word)) return meaning;
    const digits = match(NUMBER);
    if (digits === undefined) return string('a value');
    if (digits.length > MAX_DIGITS) fail(`a number has more than ${MAX_DIGITS} digits`);
    const whole = /^(-?\d+)(\.0+)?$/.exec(digits)?.[1];
    return whole !== undefined && !Number.isSafeInteger(Number(whole)) ? BigInt(whole) : Number(digits);
  };
  const result = value(0);
  skip(BLANK);
  return at < text.length ? expected('the end of the file') : result;
}

/** Reads a JSON file in any encoding that `decodeText` knows. */
export async function readJson(source: ByteSource): Promise<{ value: Json; warnings: Warning[] }> {
  const { text, warnings } = decodeText(await readWhole(source, MAX_BYTES), source.name);
  return { value: parseJson(text, source.name), warnings };
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The member with the first of `names` that is there, whatever its letter case and spacing. */
export function jsonMember(object: Json | undefined, ...names: string[]): Json | undefined {
  if (!isJsonObject(object)) return undefined;
  const keys = Object.keys(object);
  for (const name of names) {
    const key = keys.includes(name) ? name : keys.find((other) => nameKey(other) === nameKey(name));
    if (key !== undefined) return object[key];
  }
  return undefined;
}

/** Indented JSON with a final line break, in which a `bigint` is a number with all its digits. */
export function formatJson(value: unknown): string {
  const mark = `bigint${Math.random().toString(36).slice(2)}`;
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? mark + String(item) : item), 2);
  return `${text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1')}\n`;
}

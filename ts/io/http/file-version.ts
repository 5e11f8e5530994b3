import { PhysiolensError } from '../../runtime/errors.js';
import type { Answer } from './request.js';

/** What tells one state of a file on a server from the next. A server need not give the tag or the date. */
export interface FileVersion {
  readonly size: number;
  readonly tag?: string;
  readonly modified?: string;
}

/** What `Content-Range` says. Another origin hides it unless its server exposes it. */
export function contentRangeOf({ headers }: Answer): { start?: number; size?: number } {
  const match = /(\d+)-\d+\/(\d+)?/.exec(headers.get('Content-Range') ?? '');
  return match ? { start: Number(match[1]), size: match[2] ? Number(match[2]) : undefined } : {};
}

export function versionIn(answer: Answer): Partial<FileVersion> {
  // A server that compresses an answer marks its tag as weak, or adds the coding's name.
  const tag = answer.headers.get('ETag')?.replace(/^W\/|-(gzip|br|zstd)(?="$)/g, '');
  return { size: contentRangeOf(answer).size, tag, modified: answer.headers.get('Last-Modified') ?? undefined };
}

export function changedError(name: string): PhysiolensError {
  return new PhysiolensError('IO_ERROR', `${name} changed on the server while it was being read. Open it again.`);
}

/** Copies of one file on several machines have different dates, so the date counts only where there is no tag. */
export function isSameVersion(known: FileVersion, seen: Partial<FileVersion>): boolean {
  if (seen.size !== undefined && seen.size !== known.size) return false;
  if (known.tag && seen.tag) return known.tag === seen.tag;
  return !known.modified || !seen.modified || known.modified === seen.modified;
}

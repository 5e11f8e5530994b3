/** Why an operation failed. Codes are stable; messages are for people and may change. */
export type ErrorCode =
  | 'INVALID_INPUT'
  | 'FIT_REJECTED'
  | 'UNSUPPORTED_FORMAT'
  | 'CORRUPT_FILE'
  | 'NOT_FOUND'
  | 'ALREADY_EXISTS'
  | 'IO_ERROR'
  | 'LIMIT_EXCEEDED'
  | 'CANCELLED'
  | 'PERMISSION_DENIED'
  | 'DEVICE_LOST'
  | 'UNSUPPORTED_ENVIRONMENT'
  | 'INTERNAL';

/** Something that was repaired or is in doubt, on a result that still stands. */
export interface Warning {
  /** Stable, in upper snake case. */
  readonly code: string;
  readonly message: string;
}

/** The only kind of error that physiolens throws. */
export class PhysiolensError extends Error {
  override readonly name = 'PhysiolensError';
  readonly code: ErrorCode;
  /** Plain data about the failure, where the function that throws documents any. */
  readonly details: unknown;

  constructor(code: ErrorCode, message: string, options: { cause?: unknown; details?: unknown } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    // Details can hold whole traces, which should not flood a log of the error.
    Object.defineProperty(this, 'details', { value: options.details, enumerable: false });
  }
}

export function invalidInput(message: string): PhysiolensError {
  return new PhysiolensError('INVALID_INPUT', message);
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A short rendering of a caller's value for an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value.toString()}n`;
  if (Array.isArray(value)) {
    const short = value.length <= 8 && value.every((item) => typeof item !== 'object' || item === null);
    return short ? `[${value.map(describeValue).join(', ')}]` : `an array of ${value.length}`;
  }
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

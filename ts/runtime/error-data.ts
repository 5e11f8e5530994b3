import { messageOf, PhysiolensError, type ErrorCode } from './errors.js';

/** An error on its way between threads. Structured cloning would drop its class, code and details. */
export interface ErrorData {
  readonly code: ErrorCode;
  readonly message: string;
  readonly details: unknown;
}

/** Anything but a `PhysiolensError` is a fault of ours. */
export function errorToData(error: unknown): ErrorData {
  if (error instanceof PhysiolensError) return { code: error.code, message: error.message, details: error.details };
  return { code: 'INTERNAL', message: messageOf(error), details: undefined };
}

export function errorFromData({ code, message, details }: ErrorData): PhysiolensError {
  return new PhysiolensError(code, message, { details });
}

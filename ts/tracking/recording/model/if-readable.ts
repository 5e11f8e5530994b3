import { PhysiolensError, type Warning } from '../../../runtime/errors.js';

const NOT_THE_FILES_FAULT = ['CANCELLED', 'UNSUPPORTED_ENVIRONMENT', 'INTERNAL'];

/** For what only adds to a result: where it cannot be read, `warnings` gets the reason and what follows from it. */
export async function ifReadable<T>(
  loading: Promise<T> | undefined,
  consequence: string,
  warnings: Warning[],
): Promise<T | undefined> {
  try {
    return await loading;
  } catch (error) {
    if (!(error instanceof PhysiolensError) || NOT_THE_FILES_FAULT.includes(error.code)) throw error;
    warnings.push({ code: 'UNREADABLE_FILE', message: `${error.message} ${consequence}` });
    return undefined;
  }
}

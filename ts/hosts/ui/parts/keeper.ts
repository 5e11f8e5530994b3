/** The browser keeps a copy of each file, which for more than this would take too long and too much of the disk. */
export const MAX_FILE_BYTES = 2e9;

/** Keeps an element's work over a reload, in parts that change at different times. */
export interface Keeper {
  /** `value` must be one that `structuredClone` takes. `undefined` removes the part. */
  keep(part: string, value: unknown): void;
  /** Keeps the files that the work is about, where there is room for a copy of them. */
  keepFiles(files: readonly File[]): void;
  forget(): void;
}

/** What was kept, by the names of its parts. */
export type Kept<Parts> = Partial<Parts> & { readonly files?: File[] };

/** Tells the same files when they are dropped again. */
export const signatureOf = (files: readonly File[]): string =>
  files
    .map(({ name, size }) => `${name} ${size}`)
    .sort()
    .join('\n');

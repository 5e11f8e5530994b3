/** Numbers as messages show them. */
export const seconds = (time: number): string => `${Number(time.toFixed(3))} s`;
export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

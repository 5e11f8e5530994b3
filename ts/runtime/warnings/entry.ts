/** What a warning code stands for. */
export interface WarningEntry {
  /** What happened, in a sentence or two. The warning's own message has the particulars. */
  readonly meaning: string;
  /**
   * Whether the warning is carried over when saved data are fitted again. It is for faults of the file, the camera or
   * the frames, which the new fit cannot see. The others are about one computation, and the next makes its own.
   */
  readonly survivesRefit: boolean;
}

export type WarningTable = Readonly<Record<Uppercase<string>, WarningEntry>>;

import type { WarningTable } from './entry.js';

/** Files of any kind, text and CSV. */
export const FILE_WARNINGS = {
  DECIMAL_MARK_GUESSED: {
    meaning: 'A point in numbers such as `1.234` could set off thousands. It was read as a decimal point.',
    survivesRefit: true,
  },
  ENCODING_GUESSED: {
    meaning: 'A text file is neither UTF-8 nor UTF-16, and was read as Windows-1252.',
    survivesRefit: true,
  },
  PRECISION_LOST: {
    meaning: 'The timestamps of a short table look rounded to 15 digits, as a spreadsheet leaves them.',
    survivesRefit: true,
  },
  TRUNCATED_FILE: {
    meaning: 'A file is cut off. The whole rows, records or frames before the cut are used.',
    survivesRefit: true,
  },
  UNREADABLE_FILE: {
    meaning: 'A file that only adds to the result, or one recording of several, could not be read and was left out.',
    survivesRefit: true,
  },
} satisfies WarningTable;

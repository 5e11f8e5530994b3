/** A name as a shell takes it, or a stand-in where it is no path or could be taken for anything but text. */
function argument(name: string): string {
  if (!/\.\w+$/.test(name) || /["$`!%\p{Cc}]/u.test(name)) return 'INPUT';
  return /^[\w./-]+$/.test(name) ? name : `"${name}"`;
}

/** The end of a sentence. FFV1 keeps every sample. */
export const howToConvert = (name: string): string =>
  `convert it without loss: ffmpeg -i ${argument(name)} -an -fps_mode passthrough -c:v ffv1 converted.mkv`;

export const HOW_TO_RECOVER =
  'If it is a copy, copy it again. Otherwise the program untrunc may rebuild the index from a whole video that the ' +
  'same camera took with the same settings: untrunc whole.mp4 broken.mp4. Check the frame times of what it gives';

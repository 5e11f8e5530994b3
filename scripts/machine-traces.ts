/** What a build can leave in a module about the machine that made it. */
const TRACES: Readonly<Record<string, RegExp>> = {
  // The C library's own list of time-zone folders is the same everywhere.
  path: /(?<![\w./-])\/(?:home|root|Users|tmp|var|opt|mnt|srv|build|work\w*|usr(?!\/share\/zoneinfo\/))\/[\w.-]|\b[A-Z]:\\\w{3}/,
  'kernel version': /\b(?:Linux|Darwin|Windows)[ -]\d+\.\d+/,
  // An ISO timestamp, the compiler's __DATE__, and its __TIME__.
  time: /\d{4}-\d\d-\d\d[T ]\d\d:\d\d|\b[A-Z][a-z]{2} [ \d]\d 20\d\d\b|^\d\d:\d\d:\d\d$/,
};

/** Each text in a module that is a path, a kernel version or a time, or that holds one of `folders`. */
export function machineTraces(module: Uint8Array, folders: readonly string[]): string[] {
  const texts =
    Buffer.from(module)
      .toString('latin1')
      .match(/[ -~]{6,}/g) ?? [];
  const kindOf = (text: string): string | undefined =>
    folders.some((folder) => text.includes(`${folder}/`))
      ? 'path'
      : Object.keys(TRACES).find((kind) => TRACES[kind].test(text));
  return texts.flatMap((text) => {
    const kind = kindOf(text);
    return kind ? [`a ${kind}: ${text.trim().slice(0, 100)}`] : [];
  });
}

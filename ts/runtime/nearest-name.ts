function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (from[i] === to[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[to.length];
}

/** The known name that a mistyped one is closest to, ignoring case and separators. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.slice(0, 200).toLowerCase().replace(/[-_ ]/g, '');
  const distances = known.map((candidate) => editDistance(plain(name), plain(candidate)));
  return known.at(distances.indexOf(Math.min(...distances)));
}

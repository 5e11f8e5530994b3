// The words in which descriptions/ says what crosses between TypeScript and C++. docs/building.md explains their use.

export type Shape =
  | { readonly kind: 'number' | 'integer' | 'flag' | 'pointer' | 'doubles' }
  | { readonly kind: 'list' | 'optional'; readonly item: Shape }
  | { readonly kind: 'array'; readonly item: Shape; readonly length: number }
  | Named;

/** A shape that a description exports, and that gets the name of that export on both sides. */
export type Named = Choice | RecordShape;

export interface Choice {
  readonly kind: 'choice';
  /** Each string of TypeScript with its C++ enumerator. */
  readonly values: readonly (readonly [text: string, enumerator: string])[];
  readonly cpp: CppType | undefined;
}

export interface RecordShape {
  readonly kind: 'record';
  readonly fields: Readonly<Record<string, Shape>>;
  readonly toCpp: boolean;
  readonly fromCpp: boolean;
  readonly cpp: CppType | undefined;
}

/** A type that the C++ already has, and that must match the description. Without one, the type is generated. */
export interface CppType {
  /** From the namespace `physiolens`, as in `geometry::Lens`. */
  readonly name: string;
  /** As `#include` takes it, without the quotes. */
  readonly header: string;
  /** Members that do not cross. */
  readonly without?: readonly string[];
}

export const number: Shape = { kind: 'number' };
export const integer: Shape = { kind: 'integer' };
export const flag: Shape = { kind: 'flag' };
/** An address in the module's memory. */
export const pointer: Shape = { kind: 'pointer' };
/** A `Float64Array`, and a `std::vector<double>`. For long lists. */
export const doubles: Shape = { kind: 'doubles' };

export const list = (item: Shape): Shape => ({ kind: 'list', item });
export const optional = (item: Shape): Shape => ({ kind: 'optional', item });
export const array = (item: Shape, length: number): Shape => ({ kind: 'array', item, length });

export const pascalCase = (text: string): string =>
  text.replace(/(?:^|[^A-Za-z0-9]+)(.)/g, (_, first: string) => first.toUpperCase());

export const snakeCase = (name: string): string =>
  name.replace(/(?<=[a-z0-9])[A-Z]|(?<=[a-z])\d/g, (start) => `_${start}`).toLowerCase();

/** Strings, and an enum in the same order. `'best fit'` is `kBestFit`; a pair names another enumerator. */
export function choice(values: readonly (string | readonly [string, string])[], cpp?: CppType): Choice {
  const pairs = values.map((value) =>
    typeof value === 'string' ? ([value, `k${pascalCase(value)}`] as const) : value,
  );
  return { kind: 'choice', values: pairs, cpp };
}

const recordFor =
  (toCpp: boolean, fromCpp: boolean) =>
  (fields: RecordShape['fields'], cpp?: CppType): RecordShape => ({ kind: 'record', fields, toCpp, fromCpp, cpp });

/** A record that TypeScript writes and C++ reads. The field `maxGapMs` is the member `max_gap_ms`. */
export const input = recordFor(true, false);
/** A record that C++ writes and TypeScript reads. */
export const output = recordFor(false, true);
export const inputAndOutput = recordFor(true, true);

/** Where a named shape is described: the file's name in descriptions/, and the export's. */
export type Homes = ReadonlyMap<Named, { readonly set: string; readonly name: string }>;

export function homeOf(homes: Homes, shape: Named): { readonly set: string; readonly name: string } {
  const home = homes.get(shape);
  if (!home) throw new Error(`Every choice and record must be exported. This one is not: ${JSON.stringify(shape)}`);
  return home;
}

/** The named shapes that a record's fields mention. */
export function partsOf(shape: Named): Named[] {
  const namedIn = (field: Shape): Named[] => {
    if ('item' in field) return namedIn(field.item);
    return field.kind === 'choice' || field.kind === 'record' ? [field] : [];
  };
  return shape.kind === 'record' ? Object.values(shape.fields).flatMap(namedIn) : [];
}

/** The shapes of one set, each after those that it mentions. */
export function shapesOf(homes: Homes, set: string): Named[] {
  const withParts = (shape: Named): Named[] => [...partsOf(shape).flatMap(withParts), shape];
  return [...new Set([...homes.keys()].flatMap(withParts))].filter((shape) => homeOf(homes, shape).set === set);
}

// Writes the TypeScript side of a set of records: a type for each, with a function that writes or reads it.
import { homeOf, partsOf, shapesOf, snakeCase, type Homes, type Named, type Shape } from './shapes.js';

const valuesName = (name: string): string => `${snakeCase(name).toUpperCase()}_VALUES`;

function typeOf(shape: Shape, homes: Homes): string {
  if (shape.kind === 'choice' || shape.kind === 'record') return homeOf(homes, shape).name;
  if (shape.kind === 'optional') return `${typeOf(shape.item, homes)} | undefined`;
  if ('item' in shape) return `readonly (${typeOf(shape.item, homes)})[]`;
  if (shape.kind === 'doubles') return 'Float64Array';
  return shape.kind === 'flag' ? 'boolean' : 'number';
}

/** An expression that takes a shape from `record`. */
function reading(shape: Shape, homes: Homes): string {
  switch (shape.kind) {
    case 'choice':
      return `${valuesName(homeOf(homes, shape).name)}[record.number()]`;
    case 'record':
      return `read${homeOf(homes, shape).name}(record)`;
    case 'optional':
      return `record.flag() ? ${reading(shape.item, homes)} : undefined`;
    case 'list':
      return `record.items(() => ${reading(shape.item, homes)})`;
    case 'array':
      return `record.items(() => ${reading(shape.item, homes)}, ${shape.length})`;
    case 'doubles':
      return 'record.list()';
    default:
      return shape.kind === 'flag' ? 'record.flag()' : 'record.number()';
  }
}

/** Statements that add `value` to `out`. `depth` keeps the variables of nested loops apart. */
function writing(shape: Shape, value: string, homes: Homes, depth = 0): string[] {
  const inner = (item: Shape, name: string): string => {
    const statements = writing(item, name, homes, depth + 1);
    return statements.length === 1 ? statements[0] : `{${statements.join('\n')}}`;
  };
  const [item, index] = ['item', 'i'].map((name) => (depth === 0 ? name : `${name}${depth}`));
  switch (shape.kind) {
    case 'choice':
      return [`out.push(${valuesName(homeOf(homes, shape).name)}.indexOf(${value}));`];
    case 'record':
      return [`write${homeOf(homes, shape).name}(${value}, out);`];
    case 'optional':
      return [`out.push(Number(${value} !== undefined));`, `if (${value} !== undefined) ${inner(shape.item, value)}`];
    case 'list':
      return [`out.push(${value}.length);`, `for (const ${item} of ${value}) ${inner(shape.item, item)}`];
    case 'array':
      return [
        `for (let ${index} = 0; ${index} < ${shape.length}; ${index}++) ${inner(shape.item, `${value}[${index}]`)}`,
      ];
    case 'doubles':
      return [`out.push(${value}.length);`, `for (const ${item} of ${value}) out.push(${item});`];
    default:
      return [shape.kind === 'flag' ? `out.push(Number(${value}));` : `out.push(${value});`];
  }
}

function declarations(shape: Named, homes: Homes): string[] {
  const { name } = homeOf(homes, shape);
  if (shape.kind === 'choice') {
    const texts = JSON.stringify(shape.values.map(([text]) => text));
    return [
      `export const ${valuesName(name)} = ${texts} as const;\nexport type ${name} = (typeof ${valuesName(name)})[number];`,
    ];
  }
  const eachField = (line: (field: string, shape: Shape) => string): string =>
    Object.entries(shape.fields)
      .map(([field, fieldShape]) => line(field, fieldShape))
      .join('\n');
  const type = `export interface ${name} {\n${eachField((field, of) => `readonly ${field}: ${typeOf(of, homes)};`)}}`;
  const writer = `export function write${name}(value: ${name}, out: number[] = []): number[] {
    ${eachField((field, of) => writing(of, `value.${field}`, homes).join('\n'))}
    return out; }`;
  const reader = `export function read${name}(record: RecordReader): ${name} {
    return {\n${eachField((field, of) => `${field}: ${reading(of, homes)},`)}}; }`;
  return [type, ...(shape.toCpp ? [writer] : []), ...(shape.fromCpp ? [reader] : [])];
}

/** Not yet formatted. */
export function typeScriptSide(homes: Homes, set: string): string {
  const shapes = shapesOf(homes, set);
  const body = shapes.flatMap((shape) => declarations(shape, homes)).join('\n\n');
  const isUsed = (name: string): boolean => new RegExp(`\\b${name}\\b`).test(body);
  const borrowed = [...new Set(shapes.flatMap(partsOf))].map((part) => homeOf(homes, part));
  const imports = [...new Set(borrowed.map((home) => home.set))]
    .filter((other) => other !== set)
    .sort()
    .map((other) => {
      const types = borrowed.filter((home) => home.set === other).map(({ name }) => name);
      const values = types.flatMap((name) => [valuesName(name), `read${name}`, `write${name}`]).filter(isUsed);
      return `import { ${[...values, ...types.map((name) => `type ${name}`)].join(', ')} } from './${other}.js';`;
    });
  if (isUsed('RecordReader')) imports.unshift(`import type { RecordReader } from '../record.js';`);
  return `${imports.join('\n')}\n\n${body}`;
}

// Writes the C++ side of a set of records, on the shapes of bindings/record_shapes.h.
import {
  homeOf,
  partsOf,
  pascalCase,
  shapesOf,
  snakeCase,
  type Choice,
  type Homes,
  type RecordShape,
  type Shape,
} from './shapes.js';

function shapeName(shape: Shape, homes: Homes): string {
  if (shape.kind === 'choice' || shape.kind === 'record') return `records::${homeOf(homes, shape).name}`;
  if (shape.kind === 'array') return `Array<${shapeName(shape.item, homes)}, ${shape.length}>`;
  return pascalCase(shape.kind) + ('item' in shape ? `<${shapeName(shape.item, homes)}>` : '');
}

/** The switch makes the compiler refuse an enumerator that the description lacks. */
function choiceBody({ values, cpp }: Choice): string[] {
  const enumerators = values.map(([, enumerator]) => enumerator);
  return [
    cpp ? `using Type = ${cpp.name};` : `enum class Type { ${enumerators.join(', ')} };`,
    ...(cpp ? enumerators.map((name, i) => `static_assert(static_cast<int>(Type::${name}) == ${i});`) : []),
    'static void Read(RecordReader& in, Type& value) { value = static_cast<Type>(in.Integer()); }',
    'static void Write(RecordWriter& out, Type value) {',
    '  switch (value) {',
    ...enumerators.map((name) => `    case Type::${name}:`),
    '      out.Add(static_cast<int>(value));',
    '  }',
    '}',
  ];
}

/** The structured binding makes the compiler refuse a member that the description lacks. */
function recordBody({ fields, toCpp, fromCpp, cpp }: RecordShape, name: string, homes: Homes): string[] {
  const members = Object.entries(fields).map(([field, shape]) => [snakeCase(field), shapeName(shape, homes)]);
  const all = [...members.map(([member]) => member), ...(cpp?.without ?? [])];
  const declaration = cpp
    ? [
        `using Type = ${cpp.name};`,
        `static void CountMembers(const Type& value) { [[maybe_unused]] const auto& [${all.map((_, i) => `m${i}`).join(', ')}] = value; }`,
      ]
    : [
        `using Type = ${name};`,
        ...members.map(([member, shape]) => `${shape}::Type ${member}{};  // NOLINT(*-redundant-member-init)`),
      ];
  const reader = [
    'static void Read(RecordReader& in, Type& value) {',
    ...members.map(([member, shape]) => `  ${shape}::Read(in, value.${member});`),
    '}',
  ];
  const writer = [
    'static void Write(RecordWriter& out, const Type& value) {',
    ...members.map(([member, shape]) => `  ${shape}::Write(out, value.${member});`),
    '}',
  ];
  return [...declaration, ...(toCpp ? reader : []), ...(fromCpp ? writer : [])];
}

export function cppSide(homes: Homes, set: string): string {
  const shapes = shapesOf(homes, set);
  const otherSets = shapes.flatMap(partsOf).map((part) => homeOf(homes, part).set);
  const headers = new Set([
    'record_shapes.h',
    ...shapes.flatMap(({ cpp }) => cpp?.header ?? []),
    ...otherSets.filter((other) => other !== set).map((other) => `records/${other}.h`),
  ]);
  const structs = shapes.flatMap((described) => {
    const { name } = homeOf(homes, described);
    // Inside its struct, an unqualified name could mean the struct itself.
    const qualified = /^(::|cv::|std::)/.test(described.cpp?.name ?? '') ? '' : 'physiolens::';
    const shape = { ...described, cpp: described.cpp && { ...described.cpp, name: qualified + described.cpp.name } };
    const body = shape.kind === 'choice' ? choiceBody(shape) : recordBody(shape, name, homes);
    return [`struct ${name} {`, ...body.map((line) => `  ${line}`), '};', ''];
  });
  return [
    '// clang-format off',
    '#pragma once',
    '',
    ...[...headers].sort().map((header) => `#include "${header}"`),
    '',
    'namespace physiolens::records {',
    '',
    ...structs,
    '}  // namespace physiolens::records',
    '',
  ].join('\n');
}

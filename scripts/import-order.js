// An ESLint rule that keeps the imports of ts/ running one way: between rooms, between folders and between files.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** The rooms of ts/, from the bottom up. A room may import from the rows before its own. */
const ROOMS = [
  ['runtime'],
  ['io', 'numeric'],
  ['media', 'table'],
  ['crt', 'tracking'],
  ['view'],
  ['subpaths'],
  ['hosts'],
];

/** The build picks one of these for the `#platform` import. */
const PLATFORMS = ['runtime/platform/node.ts', 'runtime/platform/browser.ts'];

/** @typedef {Map<string, Set<string>>} Graph */

/**
 * The source files that an import leads to, as paths from ts/.
 * @param {string} file
 * @param {string} specifier
 */
function targetsOf(file, specifier) {
  if (specifier === '#platform') return PLATFORMS;
  if (!specifier.startsWith('.')) return [];
  return [posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts')];
}

/**
 * The two things that an import ties together: in the deepest folder that holds both files, the subfolder of each. A
 * folder's own files count as one more subfolder, named `*`. Two files of one folder stand for themselves.
 * @param {string} from
 * @param {string} to
 */
function endsOf(from, to) {
  if (posix.dirname(from) === posix.dirname(to)) return [from, to];
  const paths = [from.split('/'), to.split('/')];
  const depth = paths[0].findIndex((name, i) => name !== paths[1][i]);
  return paths.map((path) => [...path.slice(0, depth), path.length > depth + 1 ? `${path[depth]}/` : '*'].join('/'));
}

/**
 * @param {string} root
 * @returns {Graph}
 */
function readGraph(root) {
  /** @type {Graph} */
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.ts')) continue;
    const file = name.replaceAll(sep, '/');
    for (const { fileName } of ts.preProcessFile(readFileSync(resolve(root, name), 'utf8')).importedFiles) {
      for (const target of targetsOf(file, fileName)) {
        const [from, to] = endsOf(file, target);
        graph.set(from, (graph.get(from) ?? new Set()).add(to));
      }
    }
  }
  return graph;
}

/**
 * The shortest way through a graph, with both its ends.
 * @param {Graph} graph
 * @param {string} start
 * @param {string} goal
 */
function wayBetween(graph, start, goal) {
  const ways = new Map([[start, [start]]]);
  for (const [node, way] of ways) {
    for (const next of graph.get(node) ?? []) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return ways.get(goal);
}

/** @param {string} file */
const rowOf = (file) => ROOMS.findIndex((row) => row.includes(file.split('/')[0]));

/**
 * @param {Graph} graph
 * @param {string} file
 * @param {string} target
 */
function faultOf(graph, file, target) {
  const [room, other] = [file.split('/')[0], target.split('/')[0]];
  if (file.includes('/') && room !== other && rowOf(target) >= rowOf(file)) {
    return `${room}/ may import only from the rooms below it, and ${other}/ is not one.`;
  }
  const [from, to] = endsOf(file, target);
  const back = wayBetween(graph, to, from);
  return back && `This import closes a cycle: ${[from, ...back].join(' → ')}.`;
}

/**
 * @param {string} root The folder ts/.
 * @returns {import('eslint').Rule.RuleModule}
 */
export function importOrder(root) {
  /** @type {Graph | undefined} */
  let graph;
  return {
    create(context) {
      const file = relative(root, context.filename).replaceAll(sep, '/');
      /** @param {import('eslint').Rule.Node} node */
      const check = (node) => {
        const specifier = 'source' in node && node.source?.type === 'Literal' ? node.source.value : undefined;
        if (typeof specifier !== 'string') return;
        for (const target of targetsOf(file, specifier)) {
          const message = faultOf((graph ??= readGraph(root)), file, target);
          if (message) context.report({ node, message });
        }
      };
      return {
        Program(node) {
          if (!file.includes('/') || rowOf(file) >= 0) return;
          context.report({ node, message: 'This folder is none of the rooms in scripts/import-order.js.' });
        },
        ImportDeclaration: check,
        ImportExpression: check,
        ExportAllDeclaration: check,
        ExportNamedDeclaration: check,
      };
    },
  };
}

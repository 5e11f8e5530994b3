// Runs the built command line: study.js WORD...
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { peakMemory } from '../own-usage.js';

const print = process.stdout.write.bind(process.stdout);
process.stdout.write = () => true;
process.stderr.write = () => true;
process.on('exit', () => print(JSON.stringify({ peakBytes: peakMemory() })));
await import(pathToFileURL(resolve('dist/node/cli/main.js')).href);

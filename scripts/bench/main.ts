import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import type { Job } from './measure.js';

const jobs = readdirSync('scripts/bench/jobs').map((file) => file.replace(/\.ts$/, ''));
const named = process.argv.slice(2);
const unknown = named.find((name) => !jobs.includes(name));
if (unknown) throw new Error(`There is no job "${unknown}". The jobs are: ${jobs.join(', ')}.`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log('| Job | physiolens | Baseline | Result | Target |\n| --- | --- | --- | --- | --- |');
for (const name of named.length > 0 ? named : jobs) {
  const { default: job } = (await import(`./jobs/${name}.js`)) as { default: Job };
  for (const { job: label, ours, baseline, result, targets = [] } of await job()) {
    const verdict = targets.map(({ text, met }) => `${text}: ${met ? 'met' : 'MISSED'}`).join('; ');
    console.log(`| ${[label, ours, baseline, result, verdict].join(' | ')} |`);
  }
}

// `npm run validate [row ...]`: runs the rows, and writes their results into docs/validation.md.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { format } from 'prettier';
import { selectBackend } from '../src/compute/select.ts';
import { didYouMean } from '../src/expr/suggest.ts';
import { updatePage, type Outcome } from './page.ts';
import type { Measurement, Row } from './row.ts';
import { rows } from './rows.ts';
import { missingPackages } from './support/tools.ts';

const pagePath = 'docs/validation.md';

async function main(chosen: readonly string[]): Promise<number> {
  const names = rows.map((row) => row.name);
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no row "${unknown}".${didYouMean(unknown, names)}`);
    console.error(`The rows are: ${names.join(', ')}.`);
    return 2;
  }
  const machine = await describeMachine();
  const missed = [];
  for (const row of rows.filter(({ name }) => chosen.length === 0 || chosen.includes(name))) {
    console.log(row.name);
    if (!(await check(row, machine))) missed.push(row.name);
  }
  console.log(missed.length > 0 ? `Missed: ${missed.join(', ')}.` : 'Every target is met.');
  return missed.length > 0 ? 1 : 0;
}

async function describeMachine(): Promise<string> {
  const { backend } = await selectBackend({ choice: 'gpu' });
  const { adapter } = backend;
  backend.dispose();
  const kind = adapter?.software ? 'software' : 'hardware';
  return `${adapter?.description}, ${kind}; ${availableParallelism()} cores of ${cpus()[0].model}`;
}

/** A row that cannot run here counts as missed, and keeps its last result on the page. */
async function check(row: Row, machine: string): Promise<boolean> {
  const missing = missingPackages(row.needs ?? []);
  if (missing.length > 0) {
    console.log(`  not run. On Debian or Ubuntu: sudo apt-get install ${missing.join(' ')}`);
    return false;
  }
  const folder = mkdtempSync(join(tmpdir(), `millrace-${row.name}-`));
  const start = performance.now();
  const measurements = await row.run(folder).catch(failure);
  await store({ row, measurements, seconds: (performance.now() - start) / 1000, machine });

  for (const { met, measure, result, target } of measurements) {
    console.log(`  ${met ? 'met ' : 'MISS'}  ${measure}: ${result}; ${target}`);
  }
  const isMet = measurements.length > 0 && measurements.every(({ met }) => met);
  if (isMet) rmSync(folder, { recursive: true });
  else console.log(`  Its files are kept in ${folder}`);
  return isMet;
}

function failure(error: unknown): Measurement[] {
  console.error(error);
  return [{ measure: 'The run', result: 'failed', target: 'completes', met: false }];
}

async function store(outcome: Outcome): Promise<void> {
  const page = updatePage(readFileSync(pagePath, 'utf8'), rows, outcome);
  writeFileSync(pagePath, await format(page, { parser: 'markdown' }));
}

process.exit(await main(process.argv.slice(2)));

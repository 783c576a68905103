// `npm start`: installs, builds, solves the cavity, and prints the result beside the published one.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, provideAdapter, root, runNode } from './setup.js';

const folder = 'build/cavity';

/** A component along a line between two rows of cells: the mean of each pair that straddles it. */
function alongLine({ cellCentres }, field, { from, to, component }) {
  const along = from.findIndex((coordinate, axis) => coordinate !== to[axis]);
  const across = 1 - along;
  const cells = Array.from({ length: cellCentres.length / 3 }, (_, cell) => cell);
  const distance = (cell) => Math.abs(cellCentres[3 * cell + across] - from[across]);
  const nearest = cells.reduce((least, cell) => Math.min(least, distance(cell)), Infinity);
  const stations = new Map();
  for (const cell of cells.filter((cell) => distance(cell) < nearest + 1e-9)) {
    const station = cellCentres[3 * cell + along].toFixed(9);
    const value = field.cells[field.components * cell + component];
    stations.set(station, [...(stations.get(station) ?? []), value]);
  }
  return [...stations.values()].map((pair) => pair.reduce((a, b) => a + b) / pair.length);
}

async function compare() {
  const { loadCase } = await import('../dist/library/index.js');
  const { citation, reference, lines } = JSON.parse(
    readFileSync(join(root, 'cases/cavity/case.json'), 'utf8'),
  );
  const simulation = await loadCase(join(root, folder));
  const { fields } = await simulation.readFields((await simulation.times()).at(-1));

  const row = (title, ...cells) =>
    console.log(title.padEnd(42) + cells.map((cell) => cell.padStart(12)).join(''));
  console.log();
  row('', 'Millrace', 'Published', 'Difference');
  for (const { title, value: published, line: name, extremum } of reference) {
    const line = lines.find((candidate) => candidate.name === name);
    const solved = Math[extremum](...alongLine(simulation.mesh, fields[line.field], line));
    const difference = 100 * Math.abs(solved / published - 1);
    row(title, solved.toFixed(5), published.toFixed(5), `${difference.toFixed(2)}%`);
  }
  console.log(`\nPublished: ${citation}.`);
  console.log(`The solved case is in ${folder}. To see it: npx millrace ui ${folder}`);
}

installPackages();
if (!provideAdapter()) console.error('Until then, Millrace solves on the CPU.');
console.log('Building');
runNode('scripts/build.js');
rmSync(join(root, folder), { recursive: true, force: true });
runNode('bin/millrace.js', 'new', 'cavity', folder);
runNode('bin/millrace.js', 'run', folder);
await compare();

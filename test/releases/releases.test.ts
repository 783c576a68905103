// Today's code continues the runs that earlier releases stored. See README.md.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/index.ts';
import { MemoryStore } from '../../src/run/memory-store.ts';
import { isUntouched } from '../../src/run/stamp.ts';
import * as archive from './archive.ts';

const runs = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.zip.gz'))
  .flatMap((file) =>
    Object.entries(archive.unpack(readFileSync(`${import.meta.dirname}/${file}`))).map(
      ([name, run]) => [file.replace('.zip.gz', ''), name, run],
    ),
  );

const norm = (values) => Math.hypot(...values);
const minus = (a, b) => a.map((value, i) => value - b[i]);
const distance = (a, b) => norm(minus(a, b));
/** Pressure is all but zero in the channels. */
const significant = (fields) => Object.keys(fields).filter((name) => norm(fields[name]) > 1e-3);

function storedArrays(bytes) {
  return bytes ? JSON.parse(new TextDecoder().decode(bytes).split('\n')[1]).arrays : [];
}

describe.each(runs)('%s, %s', (_release, _run, { files, recorded }) => {
  const { time, stored } = recorded;

  test('opens whole', async () => {
    const simulation = await loadCase(files);
    expect(simulation.report.startTime).toBeCloseTo(Number(time), 12);
    const isOfResults = ({ file }) => /^(\d|backup|constant\/polyMesh\/)/.test(file ?? '');
    expect(simulation.report.notes.filter(isOfResults)).toEqual([]);
    const read = await archive.cellValues(simulation);
    for (const [name, values] of Object.entries(stored))
      expect(distance(read[name], values), name).toBeLessThanOrEqual(1e-7 * norm(values));
    for (const folder of [time, 'constant/polyMesh'])
      expect(await isUntouched(new MemoryStore(files), folder), folder).toBe(true);
  });

  test('continues as the release did', async () => {
    const { simulation, summary, first, last } = await archive.continued(loadCase, files);
    expect(summary.status).toBe(recorded.status);
    // The discretisation may be refined between releases, which shows on meshes this coarse.
    for (const name of significant(recorded.last)) {
      const expected = recorded.last[name];
      expect.soft(distance(last[name], expected) / norm(expected), name).toBeLessThan(0.03);
    }

    const after = await archive.filesOf(simulation);
    for (const path of Object.keys(files).filter((path) => !path.startsWith('postProcessing/')))
      expect(Buffer.compare(after[path], files[path]), path).toBe(0);
    const backups = (all) => Object.keys(all).filter((path) => path.startsWith('backup/'));
    expect(backups(after)).toEqual(backups(files));
    // An array that is stored under another name or length today would be passed over quietly.
    expect(storedArrays(after[archive.statePath(summary.time)])).toEqual(
      expect.arrayContaining(storedArrays(files[archive.statePath(time)])),
    );
    if (!recorded.first) return;

    const without = await archive.firstStepWithoutState(loadCase, files, time);
    for (const name of significant(recorded.first)) {
      const [expected, floor] = [recorded.first[name], 1e-5 * norm(recorded.first[name])];
      const effect = minus(expected, recorded.withoutState[name]);
      const scale = Math.max(distance(expected, stored[name]), norm(effect));
      expect
        .soft(distance(first[name], expected), `jump of ${name}`)
        .toBeLessThan(0.2 * scale + floor);
      // A change of the discretisation all but cancels in what the state does to a step.
      const error = distance(minus(first[name], without[name]), effect);
      expect.soft(error, `the state's effect on ${name}`).toBeLessThan(0.1 * norm(effect) + floor);
    }
  });
});

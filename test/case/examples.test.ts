import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { supportedPage } from '../../scripts/supported-page.ts';
import { examples } from '../../src/case/examples.ts';
import { readCase } from '../../src/case/read-case.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { CellLocator } from '../../src/mesh/locate.ts';
import { lerp } from '../../src/mesh/vector.ts';
import { createOutputs } from '../../src/run/outputs/outputs.ts';

describe('the shipped cases', () => {
  it('are all bundled', () => {
    expect(examples.map(({ name }) => name).sort()).toEqual(readdirSync('cases').sort());
  });

  it.each(examples)('$name is read with nothing ignored or defaulted', async (example) => {
    const solved = await readCase(new MemoryFiles(example.files), { resolution: 0.25 });
    const { problem, functions } = solved;
    const outputs = createOutputs(functions, {
      problem,
      start: { name: '0', time: 0 },
      precision: 6,
    });
    const notes = [...solved.notes, ...outputs.notes];
    expect(notes.filter(({ kind }) => kind !== 'replaced')).toEqual([]);

    const locator = new CellLocator(problem.mesh, problem.geometry);
    for (const { from, to } of example.lines) {
      for (const share of [0.01, 0.99]) expect(locator.find(lerp(from, to, share))).toBeDefined();
    }
    const lineNames = [undefined, ...example.lines.map(({ name }) => name)];
    expect(example.reference.length).toBeGreaterThan(0);
    for (const { line } of example.reference) expect(lineNames).toContain(line);
  });
});

describe('docs/supported.md', () => {
  it('is current (if not: node scripts/run.js scripts/supported.ts)', () => {
    expect(readFileSync('docs/supported.md', 'utf8')).toBe(supportedPage());
  });
});

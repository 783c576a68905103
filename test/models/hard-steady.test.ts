import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as hard from '../../validation/problems/hard-steady.ts';
import { seededRandom } from '../support/meshes.ts';
import { runners } from '../support/model-cases.ts';

const off = ([found, exact]) => Math.abs(found / exact - 1);

describe.each(runners)('a hard steady case on the %s', (backend, run) => {
  test.each([
    [20, 1],
    [20, 10],
    [50, 50],
  ])(
    'a nozzle chokes from rest, with %s bar in its reservoir and %s bar inside',
    async (reservoir, first) => {
      const p0 = 1e5 * reservoir;
      const { massFlow, mach, totalPressure } = hard.nozzleResults(
        await run(hard.nozzleFromRest(p0, 1e5 * first)),
        p0,
      );
      expect(off(massFlow)).toBeLessThan(0.02);
      // Upwind density and energy cost nearly 3% on this mesh.
      expect(off(mach)).toBeLessThan(0.04);
      expect(off(totalPressure)).toBeLessThan(0.1);
    },
  );

  test.each([
    [1e6, 0],
    [1e8, 0],
    [1e10, 0],
    [0, 1e3],
  ])('a stream stays uniform through a slab with d = %s and f = %s', async (d, f) => {
    const { drop, velocityError } = hard.slabResults(await run(hard.porousSlab(d, f)), d, f);
    expect(off(drop)).toBeLessThan(0.02);
    expect(velocityError).toBeLessThan(0.02);
  });

  test.each([
    ['distorted cells', { distortion: 0.2 }],
    ['triangles', { triangles: true }],
  ])('and on %s', async (_, shape) => {
    const spec = hard.porousSlab(1e8, 0, { ...shape, random: seededRandom() });
    const { drop, velocityError } = hard.slabResults(
      await run({ ...spec, gradient: 'leastSquares' }),
    );
    expect(off(drop)).toBeLessThan(0.02);
    expect(velocityError).toBeLessThan(0.02);
  });

  test.each([1, 10, 100])(
    'a plug of grease with nu0 = %s moves at its exact speed',
    async (nu0) => {
      const { plugSpeed, gradient } = hard.greaseResults(await run(hard.greasePipe(nu0)), nu0);
      expect(off(plugSpeed)).toBeLessThan(0.02);
      expect(off(gradient)).toBeLessThan(0.02);
    },
  );

  test('a steady flow keeps its pressure when it is continued in short steps', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'millrace-continued-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const { changes } = await hard.continueInTime(hard.blockInChannel(3), folder, [1e-3, 1e-6], {
      backend,
    });
    expect(Math.max(...changes)).toBeLessThan(0.02);
  });
});

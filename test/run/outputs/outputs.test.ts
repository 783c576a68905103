import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/foam/errors.ts';
import { csvLine, pathSegment } from '../../../src/run/outputs/text.ts';
import { uniformQuads, withPatches } from '../../support/meshes.ts';
import { exactFlow, outputsOf, stepAt, texts } from './support.ts';

const mesh = withPatches(uniformQuads(2), { bottom: { type: 'wall' } });
const flow = exactFlow(mesh, (x, y) => [y, 0, 0]);
const probe = 'type probes; fields (p); probeLocations ((0.2 0.2 0.5));';
const body = 'patches (bottom); rhoInf 1; CofR (0 0 0);';
const coefficients = `type forceCoeffs; ${body} dragDir (1 0 0); liftDir (0 1 0); magUInf 1; lRef 1; Aref 1;`;

/** The steps, of ten with every third written, at which fields were fetched and a row was made. */
function recordedSteps(settings) {
  const outputs = outputsOf(mesh, `a { ${settings} }`);
  const fetched = [];
  for (let index = 1; index <= 10; index++) {
    const step = stepAt(index, { isWriteTime: index % 3 === 0, isLast: index === 10 });
    const isNeeded = outputs.needsFields(step);
    if (isNeeded) fetched.push(index);
    outputs.record(step, isNeeded ? flow : undefined);
  }
  expect(outputs.series()[0]?.times ?? []).toEqual(fetched);
  return fetched;
}

function refusalsOf(functions) {
  try {
    outputsOf(mesh, functions);
  } catch (error) {
    if (error instanceof InputError) return error.refusals;
    throw error;
  }
  return [];
}

describe('controls', () => {
  it.each([
    ['', [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]],
    ['writeControl timeStep; writeInterval 4;', [4, 8]],
    ['outputControl outputTime;', [3, 6, 9]],
    ['writeControl writeTime; writeInterval 2;', [6]],
    ['writeControl runTime; writeInterval 3.3;', [3, 7, 10]],
    ['writeControl adjustableRunTime; writeInterval 5;', [5, 10]],
    ['writeControl onEnd;', [10]],
    ['writeControl none;', []],
    ['timeStart 4; timeEnd 5;', [4, 5]],
    ['enabled no;', []],
  ])('"%s" fetches fields only when due', (controls, expected) => {
    expect(recordedSteps(probe + controls)).toEqual(expected);
  });

  it('records coefficients when they execute, as OpenFOAM does', () => {
    const controls = 'writeControl writeTime; executeInterval 5;';
    expect(recordedSteps(coefficients + controls)).toEqual([3, 5, 6, 9, 10]);
  });

  it('makes a derived field only for a time folder', () => {
    const outputs = outputsOf(mesh, 'a { type vorticity; }');
    expect(outputs.needsFields(stepAt(1))).toBe(false);
    expect(outputs.needsFields(stepAt(1, { isWriteTime: true }))).toBe(true);
  });

  it('starts a table under the start time, and adds no row twice when steps come again', () => {
    const outputs = outputsOf(mesh, `a { ${probe} }`, { start: 5 });
    const results = [6, 7, 7, 6, 7, 8].map((index) => outputs.record(stepAt(index), flow));
    expect(results.map(({ files }) => files.length)).toEqual([1, 0, 0, 0, 0, 0]);
    expect(results.map(({ appends }) => appends.length)).toEqual([0, 1, 0, 0, 0, 1]);
    expect(results[5].appends[0].path).toBe('postProcessing/a/5/p');
    expect(outputs.series()[0].times).toEqual([6, 7, 8]);
  });
});

describe('checks before solving', () => {
  it.each([
    [`type forces; ${body} patches (botom);`, 'a/patches', 'Did you mean "bottom"'],
    [`type forces; ${body} patches (front);`, 'a/patches', 'empty'],
    [`type forces; ${body} rhoInf 0;`, 'a/rhoInf', 'positive'],
    ['type forces; patches (bottom); rhoInf 1;', 'a', 'CofR'],
    [`${coefficients} liftDir (1 1 0);`, 'a/liftDir', 'right angles'],
    [`${probe} writeControl sometimes;`, 'a/writeControl', 'timeStep'],
    [`${probe} writeControl runTime; writeInterval 0;`, 'a/writeInterval', 'positive'],
    ['type vorticity; result "../../x";', 'a/result', 'field name'],
    ['type vorticity; result u;', 'a/result', 'taken'],
  ])('refuses "%s"', (settings, entry, cause) => {
    expect(refusalsOf(`\na { ${settings} }`)).toEqual([
      { file: 'system/functions', line: 2, entry, text: expect.stringContaining(cause) },
    ]);
  });

  it('refuses every bad object in one go', () => {
    expect(refusalsOf('a { type forces; } b { type probes; } c { type Q; }')).toHaveLength(2);
  });

  it.each([
    ['type vorticty;', 'Did you mean "vorticity"'],
    ['type constructor;', 'not supported'],
    ['type coded; codeWrite #{ exit(1); #};', 'not supported'],
    [`${probe} fields (k);`, 'no field "k"'],
    ['type surfaceFieldValue; regionType faceZone; operation sum;', 'faceZone'],
    ['type sets; fields (p); sets (b { type circle; });', 'circle'],
  ])('passes over "%s" with a note', (settings, cause) => {
    const outputs = outputsOf(mesh, `a { ${settings} }`);
    expect(outputs.notes).toMatchObject([
      { kind: 'ignored', text: expect.stringContaining(cause) },
    ]);
    expect(outputs.needsFields(stepAt(1, { isWriteTime: true }))).toBe(false);
  });
});

describe('names from a case', () => {
  const names = ['..', '.', '.. ', '../../x', '/etc', 'C:\\x', 'a\nb', '%2E', '', 'a/b', 'a%2Fb'];

  it('stay one step of a path, and stay different', () => {
    const segments = names.map(pathSegment);
    for (const segment of segments) expect(segment).toMatch(/^[^/\\:\n]*[^/\\:\n. ]$/);
    expect(new Set(segments).size).toBe(names.length);
    expect(pathSegment('patchAverage(name=inlet,p)')).toBe('patchAverage(name=inlet,p)');
  });

  it('keep files under postProcessing', () => {
    const set = '"../b" { type cloud; points ((0.2 0.2 0.5)); }';
    const outputs = outputsOf(mesh, `".." { type sets; fields (p); sets (${set}); }`);
    expect(Object.keys(texts(outputs.record(stepAt(1), flow).files))).toEqual([
      'postProcessing/.%2E/1/..%2Fb_p.xy',
    ]);
  });

  it('stay text in CSV', () => {
    expect(csvLine(['=1+1', 'a,"b"', 'c\nd', -1])).toBe(`'=1+1,"a,""b""",c d,-1`);
  });
});

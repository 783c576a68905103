import { describe, expect, it } from 'vitest';
import { readField, readValues } from '../../src/foam/field.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { setFields } from '../../src/mesh/set-fields.ts';
import { scaleMesh, uniformQuads } from '../support/meshes.ts';

/** Cell i + 4 j has its centre at (i + 0.5, j + 0.5, 0.5). */
const mesh = {
  ...scaleMesh(uniformQuads(4), [4, 4, 1]),
  cellZones: new Map([['core', Int32Array.of(5, 6)]]),
};

const field = (type, value) => `FoamFile { class vol${type}Field; }
  dimensions [0 0 0 0 0 0 0];
  internalField uniform ${value};
  boundaryField {
    left { type fixedValue; value $internalField; }
    bottom { type calculated; value $internalField; }
    ".*" { type zeroGradient; }
  }`;

async function run(dictionary, folder = '0') {
  const files = new MemoryFiles({
    'system/setFieldsDict': dictionary,
    [`${folder}/T`]: field('Scalar', 0),
    [`${folder}/U`]: field('Vector', '(0 0 0)'),
  });
  const result = await setFields(files, mesh);
  for (const file of result.files) files.write(file);
  const [T, U] = await Promise.all(['T', 'U'].map((name) => readField(files, `0/${name}`, mesh)));
  return { ...result, T, U, hot: [...T.internal.keys()].filter((cell) => T.internal[cell] === 1) };
}

const listed = (source, entries, values = 'volScalarFieldValue T 1') =>
  `regions (${source} { ${entries} fieldValues (${values}); });`;

describe('setFields', () => {
  it.each([
    ['boxToCell', 'box (0 0 0) (2 1 1);', [0, 1]],
    ['boxToCell', 'min (1 1 0); max (2 3 1);', [5, 9]],
    ['boxToCell', 'min (1 1 0); span (2 1 1);', [5, 6]],
    ['boxToCell', 'boxes ((0 0 0) (1 1 1) (3 3 0) (4 4 1));', [0, 15]],
    ['rotatedBoxToCell', 'origin (0.2 -0.2 0); i (3 3 0); j (-0.4 0.4 0); k (0 0 1);', [0, 5, 10]],
    ['sphereToCell', 'centre (0 0 0.5); radius 2;', [0, 1, 4]],
    ['sphereToCell', 'origin (0 0 0.5); radius 2; innerRadius 1;', [1, 4]],
    ['cylinderToCell', 'p1 (0 0.5 0.5); p2 (3 0.5 0.5); radius 0.4;', [0, 1, 2]],
    ['cylinderToCell', 'point1 (2 2 0); point2 (2 2 1); radius 1;', [5, 6, 9, 10]],
    ['cylinderAnnulusToCell', 'p1 (0 0 0); p2 (0 0 1); outerRadius 2; innerRadius 1;', [1, 4]],
    ['zoneToCell', 'zone "c.*";', [5, 6]],
  ])('%s { %s }', async (source, entries, cells) => {
    const { hot, regions } = await run(listed(source, entries));
    expect(hot).toEqual(cells);
    expect(regions).toEqual([{ name: source, cells: cells.length, faces: 0 }]);
  });

  it('applies defaults and then zones in order, losing no digit', async () => {
    const { hot, T, U } = await run(`defaultValues { T 300.123456789; U (1 2 3); }
      zones {
        low { type box; box (0 0 0) (4 2 1); values { T 1; } }
        core { values { T 2; U (4 5 6); } }
      }`);
    expect(hot).toEqual([0, 1, 2, 3, 4, 7]);
    expect(T.internal[15]).toBe(300.123456789);
    expect([...U.internal.subarray(12, 18)]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('changes fixed boundary values only through faces', async () => {
    const valuesOn = ({ T }, patch) => [...readValues(T.patches[patch].get('value'), 'scalar', 4)];
    const byCells = await run(listed('boxToCell', 'box (-1 -1 0) (2 2 1);'));
    expect(valuesOn(byCells, 0)).toEqual([0, 0, 0, 0]);
    expect(valuesOn(byCells, 2)).toEqual([1, 1, 0, 0]);
    const byFaces = await run(listed('boxToFace', 'box (-1 1 0) (0.1 3 1);'));
    expect(valuesOn(byFaces, 0)).toEqual([0, 1, 1, 0]);
    expect(byFaces.hot).toEqual([]);
  });

  it('makes a whole time folder from 0.orig', async () => {
    const { files } = await run('defaultFieldValues (volScalarFieldValue T 1);', '0.orig');
    expect(files.map(({ path }) => path)).toEqual(['0/T', '0/U']);
  });

  const box = 'box (0 0 0) (1 1 1);';
  it.each([
    [listed('surfaceToCell', ''), /"surfaceToCell" is not supported/],
    [listed('boxToCell', 'box (1 1 1) (0 0 0);'), /first corner/],
    [listed('boxToCell', `${box} invert true;`), /"invert" is not supported/],
    [listed('boxToCell', box, 'volScalarFieldValue k 1'), /no field 0\/k/],
    [listed('boxToCell', box, 'volScalarFieldValue U 1'), /U is a vector field/],
    [listed('zoneToCell', 'zone cores;'), /Did you mean "core"/],
    ['defaultValues { T 1; } region ();', /"regions" is missing/],
  ])('refuses %s', async (dictionary, message) => {
    await expect(run(dictionary)).rejects.toThrow(message);
    await expect(run(dictionary)).rejects.toThrow('system/setFieldsDict:1: ');
  });
});

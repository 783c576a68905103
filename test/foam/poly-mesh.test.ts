import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { hasPolyMesh, readCellSet, readPolyMesh } from '../../src/foam/read-poly-mesh.ts';
import { polyMeshFiles } from '../../src/foam/write-poly-mesh.ts';
import { filesOf, FORMATS, refusalOf, SEEDED, TWO_CELLS } from './support.ts';

const FOLDER = 'constant/polyMesh';
const withFiles = (changed) => {
  const files = new MemoryFiles(TWO_CELLS);
  for (const [name, data] of Object.entries(changed)) files.set(`${FOLDER}/${name}`, data);
  return files;
};
const edited = (name, from, to) =>
  withFiles({ [name]: TWO_CELLS[`${FOLDER}/${name}`].replace(from, to) });
const mesh = await readPolyMesh(withFiles({}));

test('reads a mesh', async () => {
  expect(mesh.cellCount).toBe(2);
  expect([...mesh.points.subarray(33)]).toEqual([2, 1, 1]);
  expect([...mesh.facePoints.subarray(mesh.faceStarts[2], mesh.faceStarts[3])]).toEqual([
    2, 5, 11, 8,
  ]);
  expect(mesh.patches[1]).toEqual({
    name: 'outlet',
    type: 'patch',
    groups: ['open', 'exit'],
    start: 2,
    size: 1,
  });
  expect(mesh.cellZones).toEqual(new Map([['porous', Int32Array.of(1)]]));
  expect([await hasPolyMesh(withFiles({})), await hasPolyMesh(new MemoryFiles())]).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['faces', /\d+\s*\(/g, '('],
  ['points', '12', '// No length\n'],
  ['owner', '0 1 0', '0 /* c */ 1 0'],
  ['neighbour', '1(1)', '1{1}'],
])('%s may be spelled otherwise', async (name, from, to) => {
  expect(await readPolyMesh(edited(name, from, to))).toEqual(mesh);
});

test.each(
  [32, 64].flatMap((label) =>
    [32, 64].flatMap((scalar) => ['LSB', 'MSB'].map((order) => [order, label, scalar])),
  ),
)('binary %s, %d-bit labels, %d-bit scalars', async (order, label, scalar) => {
  const list = (length, typed) => {
    const bytes = Buffer.from(typed.buffer);
    if (order === 'MSB') bytes[`swap${8 * typed.BYTES_PER_ELEMENT}`]();
    return [`\n${length}\n(`, bytes, ')\n'];
  };
  const labels = (values) =>
    list(values.length, label === 32 ? values.slice() : BigInt64Array.from(values, BigInt));
  const file = (className, ...parts) => {
    const header = `FoamFile { format binary; class ${className}; arch "${order};label=${label};scalar=${scalar}"; }`;
    return Buffer.concat([header, ...parts].map((part) => Buffer.from(part)));
  };
  const files = withFiles({
    points: file(
      'vectorField',
      ...list(12, (scalar === 32 ? Float32Array : Float64Array).from(mesh.points)),
    ),
    faces: file('faceCompactList', ...labels(mesh.faceStarts), ...labels(mesh.facePoints)),
    owner: file('labelList', ...labels(mesh.owner)),
    cellZones: file(
      'regIOobject',
      '1(porous{cellLabels List<label>',
      ...labels(Int32Array.of(1)),
      ';})',
    ),
  });
  expect(await readPolyMesh(files)).toEqual(mesh);
});

describe('refusals', () => {
  test.each([
    ['points', '12', '13', 1, /declares 13 items, but has 12/],
    ['points', '12', '11', 1, /declares 11 items, but has 12/],
    ['points', '(1 1 1)', '(1 nan 1)', 4, /finite/],
    ['points', '(1 1 1)', '(1 1)', 4, /Expected a number/],
    ['faces', '11\n', '10\n', 1, /declares 10 items, but has 11/],
    ['faces', '4(2 5 11 8)', '4(2 5 12 8)', 5, /point 12.*0 to 11/],
    ['faces', '4(2 5 11 8)', '4(2 5 -1 8)', 5, /whole number/],
    ['faces', '4(2 5 11 8)', '2(2 5)', 5, /at least 3/],
    ['owner', '\n1\n', '\n99\n', 5, /cell 99.*out of range/],
    ['owner', '\n1\n', '\n3\n', 5, /cell 3.*out of range/],
    ['owner', '11\n(\n0', '10\n(', 1, /10 items, but the mesh has 11 faces/],
    ['neighbour', '1(1)', '1(\n0\n)', 2, /both sides/],
    ['boundary', 'startFace 2', 'startFace 3', 4, /must start at face 2/],
    ['boundary', 'nFaces 4; startFace 7', 'nFaces 5; startFace 7', 6, /end at face 12/],
    ['boundary', 'outlet', 'inlet', 4, /used twice/],
    ['boundary', 'type patch;', 'type cyclic; neighbourPatch outlt;', 3, /Did you mean "outlet"/],
    ['cellZones', '1(1)', '1(2)', 1, /no cell 2/],
  ])('%s: %j as %j', async (name, from, to, line, message) => {
    const refusal = await refusalOf(() => readPolyMesh(edited(name, from, to)));
    expect(refusal).toMatchObject({
      file: `${FOLDER}/${name}`,
      line,
      text: expect.stringMatching(message),
    });
  });

  test.each([FORMATS[0], FORMATS[2]])('a file cut short anywhere, %j', async (format) => {
    const files = filesOf(polyMeshFiles(mesh, format));
    for (const name of ['points', 'faces', 'owner', 'neighbour', 'boundary']) {
      const file = `${FOLDER}/${name}`;
      const whole = files.get(file);
      for (let length = 0; length < whole.length - 1; length += 3) {
        files.set(file, whole.subarray(0, length));
        expect((await refusalOf(() => readPolyMesh(files))).file).toBe(file);
      }
      files.set(file, whole);
    }
  });
});

test('reads a cell set', async () => {
  const files = withFiles({ 'sets/hot': 'FoamFile { format binary; class cellSet; } 3(1 0 1)' });
  expect(await readCellSet(files, 'hot', 2)).toEqual(Int32Array.of(0, 1));
  expect(await readCellSet(files, 'cold', 2)).toBeUndefined();
});

test.each(FORMATS)('a written mesh reads back exactly, %j', async (format) => {
  const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const face = fc.array(fc.nat(11), { minLength: 3, maxLength: 12 });
  const property = fc.asyncProperty(
    fc.array(coordinate, { minLength: 36, maxLength: 36 }),
    fc.array(face, { minLength: 11, maxLength: 11 }),
    fc.subarray([0, 1]),
    async (points, faces, zone) => {
      const [inlet, outlet, ...others] = mesh.patches;
      const random = {
        ...mesh,
        points: Float64Array.from(points),
        faceStarts: Int32Array.from(
          { length: 12 },
          (_, index) => faces.slice(0, index).flat().length,
        ),
        facePoints: Int32Array.from(faces.flat()),
        cellZones: new Map([['a zone; {', Int32Array.from(zone)]]),
        patches: [
          {
            ...inlet,
            type: 'cyclic',
            neighbourPatch: 'outlet',
            separationVector: points.slice(0, 3),
          },
          { ...outlet, type: 'cyclic', neighbourPatch: 'inlet', transform: 'translational' },
          ...others,
        ],
      };
      expect(
        await readPolyMesh(filesOf(polyMeshFiles(random, { ...format, precision: 3 }))),
      ).toEqual(random);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 25 });
});

import { expect } from 'vitest';
import { InputError } from '../../src/foam/errors.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { readDictionary } from '../../src/foam/read-dictionary.ts';

export const SEEDED = { seed: 20_260_101, numRuns: 100 };

export const FORMATS = [false, true].flatMap((binary) =>
  [false, true].map((compress) => ({ binary, compress, precision: 17 })),
);

/** The first refusal that an action throws; the test fails on anything else. */
export async function refusalOf(action) {
  const error = await (async () => action())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.refusals[0];
}

export function read(text, others = {}) {
  return readDictionary(new MemoryFiles({ 'system/dict': text, ...others }), 'system/dict');
}

/** All entries on one line, to compare with what is expected. */
export function flat(dictionary) {
  return dictionary.entries.map((entry) => `${entry.keyword} ${entry.text()}`).join('; ');
}

export function filesOf(outputs) {
  const files = new MemoryFiles();
  for (const output of outputs) files.write(output);
  return files;
}

export function textOf(output) {
  return Buffer.concat([...output.content]).toString();
}

/** Two unit cubes side by side along x. */
export const TWO_CELLS = {
  'constant/polyMesh/points': `12
(
(0 0 0) (1 0 0) (2 0 0) (0 1 0) (1 1 0) (2 1 0)
(0 0 1) (1 0 1) (2 0 1) (0 1 1) (1 1 1) (2 1 1)
)`,
  'constant/polyMesh/faces': `11
(
4(1 4 10 7)
4(0 6 9 3)
4(2 5 11 8)
4(0 1 7 6) 4(1 2 8 7) 4(3 9 10 4) 4(4 10 11 5)
4(0 3 4 1) 4(1 4 5 2) 4(6 7 10 9) 4(7 8 11 10)
)`,
  'constant/polyMesh/owner': '11\n(\n0\n0\n1\n0 1 0 1\n0 1 0 1\n)',
  'constant/polyMesh/neighbour': '1(1)',
  'constant/polyMesh/boundary': `4
(
    inlet { type patch; inGroups (open); nFaces 1; startFace 1; }
    outlet { type patch; inGroups 2(open exit); nFaces 1; startFace 2; }
    walls { type wall; inGroups List<word> 1(wall); nFaces 4; startFace 3; }
    sides { type empty; nFaces 4; startFace 7; }
)`,
  'constant/polyMesh/cellZones': '1( porous { type cellZone; cellLabels List<label> 1(1); } )',
};

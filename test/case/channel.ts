import { expect } from 'vitest';
import { readCase } from '../../src/case/read-case.ts';
import { InputError } from '../../src/foam/errors.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';

/** Every entry has a line of its own, so that a test can tell which line a refusal names. */
function lines(...texts) {
  return texts.flat().filter(Boolean).join('\n') + '\n';
}

function entries(values) {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([keyword, value]) =>
      value.startsWith?.('{') ? `${keyword} ${value}` : `${keyword} ${value};`,
    );
}

function field(className, dimensions, internal, patches) {
  return lines(
    `FoamFile { version 2.0; format ascii; class ${className}; object field; }`,
    `dimensions ${dimensions};`,
    `internalField ${internal};`,
    'boundaryField {',
    Object.entries(patches).map(([name, body]) => body && `${name} { ${body} }`),
    '}',
  );
}

export const blockMeshDict = lines(
  'vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 1) (4 0 1) (4 2 1) (0 2 1));',
  'blocks (hex (0 1 2 3 4 5 6 7) core (4 2 1) simpleGrading (1 1 1));',
  'boundary (',
  'inlet { type patch; faces ((0 4 7 3)); }',
  'outlet { type patch; faces ((1 2 6 5)); }',
  'bottom { type wall; faces ((0 1 5 4)); }',
  'top { type wall; faces ((3 7 6 2)); }',
  'sides { type empty; faces ((0 3 2 1) (4 5 6 7)); }',
  ');',
);

export const zeroGradient = 'type zeroGradient;';
export const fixed = (value) => `type fixedValue; value uniform ${value};`;
export const transient = { control: { application: 'pimpleFoam', endTime: 10, deltaT: 0.1 } };

/**
 * A channel of 4 x 2 unit cubes, with flow along x. The inlet's faces are centred at y = 0.5 and
 * 1.5, and the walls' at x = 0.5 to 3.5. An entry or a file that is set to undefined is left out.
 */
export function channel({ U, p, control, schemes, solution, internal, files } = {}) {
  const walls = (body) => ({ bottom: body, top: body, sides: 'type empty;' });
  const all = {
    'system/controlDict': lines(
      entries({
        application: 'simpleFoam',
        startFrom: 'startTime',
        startTime: 0,
        endTime: 100,
        deltaT: 1,
        writeInterval: 50,
        ...control,
      }),
    ),
    'system/fvSchemes': lines(
      Object.entries({
        ddt: 'default Euler;',
        grad: 'default Gauss linear;',
        div: 'default none; div(phi,U) bounded Gauss upwind;',
        laplacian: 'default Gauss linear corrected;',
        interpolation: 'default linear;',
        ...schemes,
      }).map(([section, body]) => `${section}Schemes { ${body} }`),
    ),
    'system/fvSolution': solution ?? 'SIMPLE { pRefCell 0; }\nPIMPLE { pRefCell 0; }',
    'system/blockMeshDict': blockMeshDict,
    'constant/transportProperties': 'transportModel Newtonian;\nnu 0.5;',
    'constant/turbulenceProperties': 'simulationType laminar;',
    '0/U': field('volVectorField', '[0 1 -1 0 0 0 0]', internal ?? 'uniform (0 0 0)', {
      inlet: fixed('(1 0 0)'),
      outlet: zeroGradient,
      ...walls('type noSlip;'),
      ...U,
    }),
    '0/p': field('volScalarField', '[0 2 -2 0 0 0 0]', 'uniform 0', {
      inlet: zeroGradient,
      outlet: fixed(0),
      ...walls(zeroGradient),
      ...p,
    }),
    ...files,
  };
  return Object.fromEntries(Object.entries(all).filter(([, content]) => content !== undefined));
}

export function readChannel(changes, options) {
  return readCase(new MemoryFiles(channel(changes)), options);
}

export async function refusalsOf(files, options) {
  const outcome = await readCase(new MemoryFiles(files), options).catch((error) => error);
  if (outcome instanceof Error && !(outcome instanceof InputError)) throw outcome;
  expect(outcome instanceof InputError, 'the case should be refused').toBe(true);
  return outcome.refusals;
}

export function boundaryOf({ problem }, name) {
  return problem.boundaries[problem.mesh.patches.findIndex((patch) => patch.name === name)];
}

/** Matches an array or a typed array of about these numbers. */
export function expectNumbers(actual, expected, digits = 12) {
  expect([...actual]).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

import { join } from 'node:path';
import type { Vector } from '../../src/foam/poly-mesh.ts';
import { boxMesh } from '../../src/mesh/box.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { after, atMost, short, type Measurement, type Row } from '../row.ts';
import { vectorList, vectorText, writeDictionary, writeFields } from '../support/cases.ts';
import { writeMesh, writeSettings } from '../support/cases.ts';
import { relativeL2, vectorsOf, velocityError } from '../support/measures.ts';
import { solve, type Solution } from '../support/solve.ts';

const vortexViscosity = 0.5;

function vortex([x, y]: Vector, time: number): Vector {
  const strength = Math.exp(-2 * vortexViscosity * time);
  return [strength * Math.sin(x) * Math.cos(y), -strength * Math.cos(x) * Math.sin(y), 0];
}

export const taylorGreen: Row = {
  name: 'taylor-green',
  setup:
    'A decaying vortex on 32² periodic cells, ν = 0.5, to t = 1 in 10, 20 and 40 steps. The order comes from the differences between these, in which the error of the mesh cancels.',
  source: 'Exact: the Taylor-Green vortex',
  async run(folder) {
    const euler = await timeOrder(folder, 'Euler', 1);
    const backward = await timeOrder(folder, 'backward', 2);
    const error = velocityError(backward.finest, (at) => vortex(at, 1));
    return [
      ...euler.measurements,
      ...backward.measurements,
      ...after([backward.finest], atMost(0.01, 'Error in U, `backward`, 40 steps', error)),
    ];
  },
};

async function timeOrder(
  root: string,
  scheme: string,
  expected: number,
): Promise<{ measurements: Measurement[]; finest: Solution }> {
  const solutions = [];
  for (const steps of [10, 20, 40]) {
    solutions.push(await solve(writeVortex(join(root, `${scheme}${steps}`), scheme, 1 / steps)));
  }
  const [coarse, middle, finest] = solutions;
  const change = (from: Solution, to: Solution): number =>
    relativeL2(from.U.cells, to.U.cells, to.geometry);
  const order = Math.log2(change(coarse, middle) / change(middle, finest));
  const measurements = after(solutions, {
    measure: `Order in time, \`${scheme}\``,
    reference: expected,
    result: short(order),
    target: 'within 0.2',
    met: Math.abs(order - expected) <= 0.2,
  });
  return { measurements, finest };
}

function writeVortex(folder: string, scheme: string, step: number): string {
  const box = boxMesh({
    cells: [32, 32, 1],
    twoDimensional: true,
    map: (x, y, z) => [2 * Math.PI * x, 2 * Math.PI * y, z],
  });
  // The first four patches are two pairs of opposite sides.
  const patches = box.patches.map((patch, side) =>
    side < 4 ? { ...patch, type: 'cyclic', neighbourPatch: box.patches[side ^ 1].name } : patch,
  );
  writeMesh(folder, { ...box, patches });
  writeSettings(folder, { viscosity: vortexViscosity, time: { scheme, step, end: 1 } });
  const centres = vectorsOf(computeGeometry(box).cellCentres);
  const pressures = centres.map(([x, y]) => (Math.cos(2 * x) + Math.cos(2 * y)) / 4);
  const initial = {
    U: vectorList(centres.map((at) => vortex(at, 0))),
    p: `nonuniform List<scalar> ${pressures.length}(${pressures.join(' ')})`,
  };
  writeFields(folder, { U: {}, p: {} }, initial);
  return folder;
}

export const pipe: Row = {
  name: 'wedge-pipe',
  setup: 'A pipe at Re 100, driven by a pressure difference, on a 2° wedge of 20 × 32 cells.',
  source: 'Exact: Hagen-Poiseuille flow',
  async run(folder) {
    const [y, z] = [Math.cos(Math.PI / 180), Math.sin(Math.PI / 180)];
    const mesh = `vertices ((0 0 0) (5 0 0) (5 ${y} ${-z}) (0 ${y} ${-z}) (5 ${y} ${z}) (0 ${y} ${z}));
      blocks (hex (0 1 2 3 0 1 4 5) (20 32 1) simpleGrading (1 1 1));
      boundary (
        inlet { type patch; faces ((0 5 3 0)); }
        outlet { type patch; faces ((1 2 4 1)); }
        pipe { type wall; faces ((3 5 4 2)); }
        back { type wedge; faces ((0 3 2 1)); }
        front { type wedge; faces ((0 1 4 5)); }
      );`;
    writeDictionary(folder, 'system/blockMeshDict', mesh);
    writeSettings(folder, { viscosity: 0.01 });
    // The speed on the axis is Δp R² / (4 ν L) = 1.
    writeFields(folder, {
      U: { '"inlet|outlet"': 'type zeroGradient;', pipe: 'type noSlip;' },
      p: {
        inlet: 'type fixedValue; value uniform 0.2;',
        outlet: 'type fixedValue; value uniform 0;',
        pipe: 'type zeroGradient;',
      },
    });
    const solution = await solve(folder);
    const error = velocityError(solution, ([, radius]) => [1 - radius * radius, 0, 0]);
    return after([solution], atMost(0.005, 'Error in U', error));
  },
};

export const couette: Row = {
  name: 'couette-sector',
  setup:
    'Flow between a turning cylinder of radius 1 and one of radius 2 at rest, Re 20, on a rotationally periodic 45° sector of 24 × 24 cells.',
  source: 'Exact: circular Couette flow',
  async run(folder) {
    const at = (radius: number, eighths: number, z: number): string => {
      const angle = (eighths * Math.PI) / 4;
      return vectorText([radius * Math.cos(angle), radius * Math.sin(angle), z]);
    };
    const corners = [0, 0.1].flatMap((z) => [at(1, 0, z), at(2, 0, z), at(2, 1, z), at(1, 1, z)]);
    const turn = 'type cyclic; transform rotational; rotationAxis (0 0 1); rotationCentre (0 0 0);';
    const mesh = `vertices (${corners.join(' ')});
      blocks (hex (0 1 2 3 4 5 6 7) (24 24 1) simpleGrading (1 1 1));
      edges (
        arc 0 3 ${at(1, 0.5, 0)} arc 4 7 ${at(1, 0.5, 0.1)}
        arc 1 2 ${at(2, 0.5, 0)} arc 5 6 ${at(2, 0.5, 0.1)}
      );
      boundary (
        inner { type wall; faces ((0 4 7 3)); }
        outer { type wall; faces ((1 2 6 5)); }
        first { ${turn} neighbourPatch second; faces ((0 1 5 4)); }
        second { ${turn} neighbourPatch first; faces ((3 7 6 2)); }
        sides { type empty; faces ((0 3 2 1) (4 5 6 7)); }
      );`;
    writeDictionary(folder, 'system/blockMeshDict', mesh);
    writeSettings(folder, { viscosity: 0.05 });
    writeFields(folder, {
      U: {
        inner: 'type rotatingWallVelocity; origin (0 0 0); axis (0 0 1); omega 1;',
        outer: 'type noSlip;',
      },
      p: { '"inner|outer"': 'type zeroGradient;' },
    });
    const solution = await solve(folder);
    const error = velocityError(solution, ([x, y]) => {
      const angularSpeed = (4 / (x * x + y * y) - 1) / 3;
      return [-angularSpeed * y, angularSpeed * x, 0];
    });
    return after([solution], atMost(0.005, 'Error in U', error));
  },
};

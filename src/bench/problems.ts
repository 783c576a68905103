import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import type { ConvectionScheme } from '../fv/schemes.ts';
import { boxMesh } from '../mesh/box.ts';
import { computeGeometry } from '../mesh/geometry.ts';
import type { FaceVectors, FlowBoundary, FlowProblem } from '../physics/flow/problem.ts';

const rest: Vector = [0, 0, 0];
const always = { inflow: 1, outflow: 1 };
const never = { inflow: 0, outflow: 0 };

/** A wall or an inlet. */
export function fixedVelocity(value: FaceVectors = rest): FlowBoundary {
  const velocity = { value, gradient: rest, normalFraction: always, tangentialFraction: always };
  return {
    velocity: { varies: 'never', at: () => velocity },
    pressure: { varies: 'never', at: () => ({ value: 0, gradient: 0, fraction: never }) },
  };
}

/** The cavity at rest, on any mesh of a unit box whose patch `top` is the lid. */
export function cavityProblem(
  mesh: PolyMesh,
  reynolds = 1000,
  method: ConvectionScheme['method'] = 'linearUpwind',
): FlowProblem {
  const gradient = { method: 'gauss', limit: 0 } as const;
  return {
    mesh,
    geometry: computeGeometry(mesh),
    viscosity: 1 / reynolds,
    initial: {
      time: 0,
      velocity: new Float64Array(3 * mesh.cellCount),
      pressure: new Float64Array(mesh.cellCount),
      memory: {},
    },
    boundaries: mesh.patches.map(({ name, type }) =>
      type === 'empty' ? undefined : fixedVelocity(name === 'top' ? [1, 0, 0] : rest),
    ),
    schemes: {
      convection: { method, limitOn: 'direction', coefficient: 1, gradient },
      velocityGradient: gradient,
      pressureGradient: gradient,
      diffusion: { limit: 1, orthogonal: false },
      skewCorrection: false,
    },
    pressureReference: { cell: 0, value: 0 },
    sources: [],
    relaxation: { velocity: 0.7, pressure: 0.3, consistent: false },
  };
}

export function cavityMesh(side: number, dimensions: 2 | 3): PolyMesh {
  const twoDimensional = dimensions === 2;
  return boxMesh({ cells: [side, side, twoDimensional ? 1 : side], twoDimensional });
}

import type { Equation } from '../fv/block-system.ts';
import type { FaceFormula } from '../fv/face.ts';
import { patternOf } from '../fv/field.ts';
import { areaGradient } from '../fv/fluxes.ts';
import { gradient } from '../fv/gradient.ts';
import { Unknown } from '../fv/unknown.ts';
import type { Flow } from '../physics/flow/flow.ts';
import { f } from '../symbolic/formula.ts';
import type { Value } from '../symbolic/value.ts';
import { frozen, lift } from '../symbolic/value.ts';
import { auxiliarySolvers } from './auxiliary.ts';
import type { BlockMaker } from './blocks.ts';

const schemes = {
  gradient: { method: 'leastSquares', limit: 0 },
  diffusion: { limit: 0, orthogonal: false },
} as const;

/** Of the potential's range. */
const tolerance = 1e-3;

/** Taking its gradient from a flux leaves one that conserves volume. */
export interface Potential {
  /** False if it could not be found. */
  solve(): Promise<boolean>;
  readonly flux: FaceFormula;
  velocity(): Value;
}

/** 1 on the boundary faces where pressure is held, and so the flux is free. */
export const isOpen =
  ({ conditions }: Flow): FaceFormula =>
  (face) =>
    frozen(f`${conditions.pressureFraction(face)} > 0`);

/** laplacian(potential) = div(flux), with a potential of zero where pressure is held. */
export function potentialOf(flow: Flow, makeBlock: BlockMaker, flux: FaceFormula): Potential {
  const { domain } = flow;
  const pattern = patternOf(domain.topology.frame, 1);
  const potential = new Unknown(domain, 'potential', pattern, schemes.gradient);
  potential.condition = (face, inner) => f`-${isOpen(flow)(face)} * ${inner}`;
  const carried = {
    domain,
    value: potential.value,
    schemes: { ...flow.carried.schemes, ...schemes },
  };
  const ownFlux: FaceFormula = (face) =>
    f`(1 - ${flow.closed(face)}) * ${areaGradient(face, carried)}`;
  const equation: Equation = {
    unknown: potential,
    floats: true,
    flux: (face) => f`frozen(${flux(face)}) - ${ownFlux(face)}`,
    source: () => lift(0),
  };
  const solve = auxiliarySolvers(domain, makeBlock)([equation]);
  return {
    solve: async () => (await solve(tolerance)) === undefined,
    flux: ownFlux,
    velocity: () => gradient(domain, potential, schemes.gradient),
  };
}

import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import { patternOf } from '../../fv/field.ts';
import { areaGradient } from '../../fv/fluxes.ts';
import { gradient } from '../../fv/gradient.ts';
import { Unknown } from '../../fv/unknown.ts';
import type { Discretisation } from '../../physics/discretisation.ts';
import { f } from '../../symbolic/formula.ts';
import { frozen, lift } from '../../symbolic/value.ts';
import { auxiliarySolvers } from '../auxiliary.ts';
import type { BlockMaker } from '../blocks.ts';

const schemes = {
  gradient: { method: 'leastSquares', limit: 0 },
  diffusion: { limit: 0, orthogonal: false },
} as const;

/** Of the potential's range. A guess needs no more. */
const tolerance = 1e-3;

/**
 * Makes a uniform first velocity conserve volume, by taking the gradient of a potential from it:
 *   laplacian(potential) = div(U), with a potential of zero where pressure is held.
 * Undefined where the first fields say more than that, or nothing lets fluid out.
 */
export function potentialFlow(
  { domain, flow, problem }: Discretisation,
  makeBlock: BlockMaker,
): (() => Promise<void>) | undefined {
  const { velocity, conditions } = flow;
  const { initial } = problem;
  const isUniform = initial.velocity.every((value, i) => value === initial.velocity[i % 3]);
  if (!isUniform || problem.frozen || problem.solid || flow.regions.isClosed) return undefined;

  const potential = new Unknown(
    domain,
    'potential',
    patternOf(domain.topology.frame, 1),
    schemes.gradient,
  );
  const isOpen: FaceFormula = (face) => frozen(f`${conditions.pressureFraction(face)} > 0`);
  potential.condition = (face, inner) => f`-${isOpen(face)} * ${inner}`;
  const carried = {
    domain,
    value: potential.value,
    schemes: { ...flow.carried.schemes, ...schemes },
  };
  const equation: Equation = {
    unknown: potential,
    flux(face) {
      const given = face.onBoundary
        ? f`(1 - ${isOpen(face)}) * (${face.jump(velocity)} & ${face.area})`
        : 0;
      return f`${given} - ${areaGradient(face, carried)}`;
    },
    source: () => lift(0),
  };
  const solve = auxiliarySolvers(domain, makeBlock)([equation]);
  const slope = gradient(domain, potential, schemes.gradient);
  const correct = domain.pass('potentialFlow', velocity.assign(f`${velocity} - ${slope}`));
  return async () => {
    if ((await solve(tolerance)) === undefined) correct.run();
  };
}

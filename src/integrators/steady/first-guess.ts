import type { Discretisation } from '../../physics/discretisation.ts';
import { f } from '../../symbolic/formula.ts';
import { lift } from '../../symbolic/value.ts';
import type { BlockMaker } from '../blocks.ts';
import { isOpen, potentialOf } from '../potential.ts';

/**
 * Makes a uniform first velocity conserve volume, by taking the gradient of a potential from it.
 * Undefined where the first fields say more than that, or nothing lets fluid out.
 */
export function potentialFlow(
  { domain, flow, problem }: Discretisation,
  makeBlock: BlockMaker,
): (() => Promise<void>) | undefined {
  const { velocity } = flow;
  const { initial } = problem;
  const isUniform = initial.velocity.every((value, i) => value === initial.velocity[i % 3]);
  if (!isUniform || problem.frozen || problem.solid || flow.regions.isClosed) return undefined;

  const potential = potentialOf(flow, makeBlock, (face) =>
    face.onBoundary
      ? f`(1 - ${isOpen(flow)(face)}) * (${face.jump(velocity)} & ${face.area})`
      : lift(0),
  );
  const correct = domain.pass(
    'potentialFlow',
    velocity.assign(f`${velocity} - ${potential.velocity()}`),
  );
  return async () => {
    if (await potential.solve()) correct.run();
  };
}

import { FaceField } from '../fv/face-field.ts';
import type { FaceFormula } from '../fv/face.ts';
import { implicitParameters } from '../parameters.ts';
import type { Discretisation } from '../physics/discretisation.ts';
import { f } from '../symbolic/formula.ts';
import type { Value } from '../symbolic/value.ts';
import type { BlockMaker } from './blocks.ts';
import { potentialOf } from './potential.ts';

const { mostDefect, mostDivergence } = implicitParameters.firstFlux;

/**
 * Starts a transient run from the flux that was stored with its fields. The interpolated velocity alone
 * does not conserve volume, and a first step would mend that with a pressure that grows as 1 / step.
 * So would the rounding of the stored flux, and what its own solver left: a potential takes those out.
 */
export function storedFlux(
  { domain, flow, problem }: Discretisation,
  makeBlock: BlockMaker,
): (() => Promise<void>) | undefined {
  if (!problem.firstFlux) return undefined;
  const { rhieChow, compressible } = flow;
  const stored = new FaceField(domain);
  stored.write(problem.firstFlux);
  const missing: FaceFormula = (face) => {
    const density = compressible ? flow.faceDensity(face, stored.at(face)) : 1;
    return f`${rhieChow.mobility(face)} > 0 ? ${stored.at(face)} / ${density} - ${flow.volumeFlux(face)} : 0`;
  };
  const adopt = rhieChow.addToDefect(missing);
  const overFaces = (formula: FaceFormula): Value =>
    domain.overFaces('add', formula, ['link', 'boundary']);
  const sizes = domain.totals('firstFlux', {
    sums: [
      overFaces(flow.halfFlux),
      overFaces((face) => f`0.5 * abs(${missing(face)})`),
      overFaces(rhieChow.excess),
    ].map((each) => f`abs(${each})`),
  });
  const potential =
    compressible || problem.solid ? undefined : potentialOf(flow, makeBlock, rhieChow.excess);
  const project = potential && rhieChow.addToDefect((face) => f`-${potential.flux(face)}`);

  return async () => {
    const [through, defect] = (await sizes.read()).sums;
    if (!(defect <= mostDefect * through)) return;
    adopt.run();
    const [, , divergence] = (await sizes.read()).sums;
    if (divergence <= mostDivergence * through && (await potential?.solve())) project?.run();
  };
}

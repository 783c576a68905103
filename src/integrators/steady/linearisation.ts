import type { StartParameters } from '../../parameters.ts';
import { steadyParameters } from '../../parameters.ts';
import type { Discretisation } from '../../physics/discretisation.ts';
import type { Correction } from '../outer-iteration.ts';

const { forcing, cycles, anderson, start, zigzag } = steadyParameters;

export function startParameters(
  { models, problem }: Discretisation,
  segregated: boolean,
): StartParameters {
  const isStiff = models.some(
    (model) =>
      model.blocks?.flat().some(({ stiff }) => stiff) ||
      (model.machNumber?.() ?? 0) > steadyParameters.slowGasBelow,
  );
  const own = models.some(({ reachesWalls }) => reachesWalls)
    ? start.wallResolved
    : isStiff
      ? start.stiff
      : models.some((model) => model.isLagged?.())
        ? start.lagged
        : start.laminar;
  const newtonShare = problem.schemes.creeping ? 0 : own.newtonShare;
  if (!segregated) return { ...own, newtonShare };
  const { stallWindow } = steadyParameters.segregated;
  return {
    courant: Infinity,
    stretchesLocalSteps: false,
    newtonShare: 0,
    accelerateBelow: 0,
    andersonDepth: 1,
    developingAbove: 0,
    stallWindow,
  };
}

/** How near the Jacobian is to Newton's, and how far it is solved. Both only ever turn safer. */
export class Linearisation {
  forcing: number;
  private reversals = 0;

  constructor(
    { domain, models }: Discretisation,
    public newtonShare: number,
  ) {
    const solid = models.length > 0 ? forcing.solidWithModels : forcing.solid;
    this.forcing = domain.topology.frame.dimensions < 3 ? forcing.plane : solid;
  }

  /** False if it is Picard's already. */
  dropNewton(): boolean {
    const had = this.newtonShare > 0;
    this.newtonShare = 0;
    return had;
  }

  /** `age` counts the iterations since the equations last changed. */
  follow({ firstIterations, solved, growth, alignment }: Correction, age: number): void {
    this.reversals = alignment < zigzag.alignment ? this.reversals + 1 : 0;
    if (this.reversals >= zigzag.iterations) this.forcing = Math.min(this.forcing, zigzag.forcing);
    if (firstIterations > cycles.slow) this.forcing = Math.min(this.forcing, forcing.slow);
    if (this.newtonShare > 0 && age > 2 * anderson.plainIterations && growth > 1)
      this.forcing = Math.min(this.forcing, forcing.afterSetback);
    if (!solved || firstIterations > cycles.newton) this.newtonShare = 0;
  }
}

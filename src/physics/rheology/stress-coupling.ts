// What ties a polymer's stress to the velocity on a collocated mesh.
import type { Face, FaceFormula } from '../../fv/face.ts';
import { areaGradient } from '../../fv/fluxes.ts';
import { extrapolation } from '../../fv/gradient.ts';
import { f } from '../../symbolic/formula.ts';
import { zero } from '../../symbolic/node.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { frozen, isZero, linearised, turned } from '../../symbolic/value.ts';
import type { Flow } from '../flow/flow.ts';
import type { Terms } from '../flow/terms.ts';
import { lazily } from '../lazily.ts';

export interface PolymerPlace {
  /** Takes the material's stresses to the flow's: one over density, or a phase's fraction. */
  readonly weight: Operand;
  /** Of the relaxation times. */
  readonly share: Operand;
  /** 1 while the mode acts as a plain viscosity, for a first guess of the flow, and then 0. */
  readonly viscous: Operand;
  readonly coupled: boolean;
}

export interface Stressed extends PolymerPlace {
  readonly name: string;
  readonly stress: Value;
  viscosity(): Value;
  relaxationTime(): Value;
  /** 1 on the boundary faces to which the stress is extrapolated. */
  readonly extrapolated: FaceFormula;
}

const onFace = (face: Face, value: Value): Value =>
  frozen(face.onBoundary ? value : face.mean(value));

/**
 * Improved both-sides diffusion (Fernandes et al. 2017): a viscous traction from the two cells,
 * less the same from their gradients. It couples stress and velocity as Rhie-Chow couples pressure
 * and velocity. It relaxes in time as the stress does, so it neither damps a fast elastic wave
 * nor makes a steady state depend on the time step.
 */
export function bothSidesDiffusion(
  flow: Flow,
  mode: Stressed,
): Pick<Terms, 'traction' | 'maxwellElement'> {
  const { domain, temporal } = flow;
  const maxwellElement = lazily(() => ({
    name: `${mode.name}Defect`,
    viscosity: domain.store('polymerViscosity', f`${mode.weight} * ${mode.viscosity()}`),
    time: domain.store('relaxationTime', mode.relaxationTime()),
  }));
  const pasts = flow.velocity.value.map((part, axis) =>
    part === zero || !temporal.scheme
      ? undefined
      : temporal.pastOnFaces(`${mode.name}Traction${'XYZ'[axis]}`, (face) => [
          traction(face)[axis],
        ]),
  );
  const atWall = wallDefect(flow, mode.extrapolated);
  const traction: FaceFormula = (face) => {
    const { viscosity, time } = maxwellElement();
    const compact = areaGradient(face, flow.carried);
    const left = face.onBoundary
      ? atWall(face)
      : f`${compact} - (${face.area} & ${face.mean(flow.velocityGradient)})`;
    const defect = linearised(f`lerp(${left}, ${compact}, ${mode.viscous})`, compact);
    const { rotation, sign } = face.geometry;
    const stored = [0, 1, 2].map((axis) => pasts[axis]?.known(face)[0] ?? zero);
    const known = f`${sign} < 0 ? ${turned(rotation, stored)} : ${stored}`;
    return f`(${onFace(face, viscosity)} * ${defect} + ${onFace(face, time)} * ${known}) / (1 + ${onFace(face, time)} * ${temporal.newCoefficient})`;
  };
  return { traction, maxwellElement };
}

/**
 * An extrapolated stress knows of the wall's velocity only through the cells' gradients, and the
 * fluid slips where its profile is steep. So the gradient that this stress stands for is exchanged
 * for that of the parabola through the wall's value.
 */
function wallDefect(flow: Flow, extrapolated: FaceFormula): FaceFormula {
  // The wall's difference holds a quarter of the way into the cell, and the cell's gradient at 1/2, or 5/8 by Gauss.
  const beyond = flow.problem.schemes.velocityGradient.method === 'gauss' ? 2 / 3 : 1;
  let change: FaceFormula | undefined;
  return (face) => {
    if (isZero(extrapolated(face))) return f`0 * ${face.area}`;
    change ??= extrapolation(flow.domain, flow.velocityGradient);
    const steeper = f`${areaGradient(face, flow.carried)} - (${face.area} & ${flow.velocityGradient})`;
    return f`${extrapolated(face)} * (${1 + beyond} * ${steeper} - (${face.area} & ${change(face)}))`;
  };
}

/**
 * Stretched polymers resist like a string under tension, for as long as the stress has to respond
 * before it relaxes or is carried off. Without that in the matrix, a lagged stress overshoots, and
 * the smoother of a coupled one diverges.
 */
export function elasticStiffness(
  flow: Flow,
  { weight, coupled, stress, relaxationTime }: Stressed,
): FaceFormula {
  const { domain, temporal } = flow;
  // A separate stress must be held at wavelengths of some ten cells, and a coupled one at that of the mesh.
  const carriedOff = (): Value => f`${coupled ? 1 : 0.1} * ${flow.courantRate()}`;
  const response = domain.derive(
    domain.field('elasticResponse'),
    () => f`${weight} / (1 / ${relaxationTime()} + ${temporal.newCoefficient} + ${carriedOff()})`,
  );
  return (face) => {
    const tension = coupled ? f`tr(${stress})` : f`${face.normal} & ${stress} & ${face.normal}`;
    return onFace(face, f`${response} * max(${tension}, 0)`);
  };
}

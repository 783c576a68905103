import type { Equation } from '../fv/block-system.ts';
import type { Face, FaceFormula } from '../fv/face.ts';
import { areaGradient, convection } from '../fv/fluxes.ts';
import type { TransportSchemes } from '../fv/schemes.ts';
import type { Unknown } from '../fv/unknown.ts';
import { f } from '../symbolic/formula.ts';
import type { Node } from '../symbolic/node.ts';
import { zero } from '../symbolic/node.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import {
  componentwise,
  derivative,
  frozen,
  isFixed,
  isZero,
  lift,
  linearised,
} from '../symbolic/value.ts';
import type { ModelContext } from './model.ts';

/** ddt(capacity value) + div(flux value) = laplacian(diffusivity, value) + source, in bounded form. */
export interface Transport {
  readonly unknown: Unknown;
  readonly schemes: TransportSchemes;
  /** `Flow.carriedDensity` by default. */
  capacity?(): Operand;
  /**
   * What carries it: by default `Flow.carrier`, which has no derivatives. Inside the flow's
   * block, `flow.volumeFlux` gives Newton's linearisation.
   */
  readonly flux?: FaceFormula;
  /** On a face, such as `face.mean(nu)`. It is frozen. */
  readonly diffusivity?: FaceFormula;
  /** For a unit volume, with all its derivatives: see `implicitWhereStable`. */
  source?(): Operand;
}

export function transport(context: ModelContext, terms: Transport): Equation {
  const { domain, temporal, flow, problem } = context;
  const { unknown, schemes } = terms;
  const carried = {
    domain,
    value: unknown.value,
    schemes,
    blend: flow.blend,
    positive: unknown.coordinates.relative,
  };
  const flux = (face: Face): Value => (terms.flux ?? flow.carrier)(face);
  const scaled = (factor: Value, term: () => Value): Value => (isZero(factor) ? factor : term());
  return {
    unknown,
    inertia: () => lift(terms.capacity?.() ?? flow.carriedDensity),
    flux(face) {
      const diffusivity = frozen(terms.diffusivity?.(face) ?? 0);
      const own = problem.frozen && schemes.convection.conservative ? unknown : 0;
      const convected = scaled(
        flux(face),
        () => f`${convection(face, flux(face), carried)} + ${flux(face)} * ${own}`,
      );
      return f`${convected} - ${scaled(diffusivity, () => f`${diffusivity} * ${areaGradient(face, carried)}`)}`;
    },
    source() {
      const capacity = terms.capacity?.() ?? flow.carriedDensity;
      const gain = f`${terms.source?.() ?? 0} + ${context.sourceOf(unknown.name, unknown.value)}`;
      return f`${gain} - ${temporal.ddt(unknown.name, unknown, capacity)}`;
    },
  };
}

/** For each component: the rate at which a source falls as that component of `value` grows, or 0. */
export function dampingOf(source: Operand, value: Operand): Value {
  const rate = (gain: Node, part: Node): Node =>
    isFixed([part]) ? zero : f`frozen(max(-${derivative([gain], [part])}, 0))`[0];
  return componentwise(rate, lift(source), lift(value));
}

/** A source of which the matrix gets only what adds to its diagonal. */
export function implicitWhereStable(source: Operand, value: Operand): Value {
  return linearised(source, f`-cmptMultiply(${dampingOf(source, value)}, ${value})`);
}

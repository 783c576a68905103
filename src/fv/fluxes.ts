// What crosses a face, written in differences from the cell's own value so that a uniform field gives
// exactly zero. The matrix gets upwind convection and the orthogonal part of diffusion.
import { f } from '../symbolic/formula.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { frozen, linearised, named, namedAfter } from '../symbolic/value.ts';
import { convectedChange, needsGradient } from './convection.ts';
import type { Domain } from './domain.ts';
import type { Face } from './face.ts';
import { gradient } from './gradient.ts';
import type { NormalGradientScheme, TransportSchemes } from './schemes.ts';

/** A value, and how it is carried. It may be any formula of stored fields. */
export interface Carried {
  readonly domain: Domain;
  readonly value: Value;
  readonly schemes: TransportSchemes;
  /** From 0 for upwind to 1 for the convection scheme itself, which is the default. */
  readonly blend?: Operand;
  /**
   * The value must stay above zero, so what a cell loses beyond upwind convection and orthogonal
   * diffusion is at most as much again. That binds only where the mesh does not resolve the field.
   */
  readonly positive?: boolean;
}

/** What takes a linearly interpolated value to the centre of a skewed face. */
export function skewChange(face: Face, slope: () => Value, weight = face.weight): Operand {
  if (!face.shifts || face.onBoundary) return 0;
  return f`${face.offset} - ${face.weight} * ${face.span} & (${slope()} + ${weight} * ${face.jump(slope())})`;
}

/** The face's value by linear interpolation, less the cell's. */
export function linearChange(face: Face, { domain, value, schemes }: Carried): Value {
  const skew = skewChange(face, () => gradient(domain, value, schemes.gradient));
  return namedAfter(value, 'ToFace', f`${face.weight} * ${face.jump(value)} + ${skew}`);
}

/** The value that `flux` carries through the face, less the cell's. */
export function carriedChange(face: Face, flux: Value, carried: Carried): Value {
  const { domain, value, schemes, blend = 1 } = carried;
  const linear = linearChange(face, carried);
  // A cell and its own image have no upwind side.
  if (face.kind === 'image') return frozen(linear);
  const jump = face.jump(value);
  const entering = named('entering', f`${flux} < 0`);
  const start = namedAfter(value, 'ToUpwind', f`${entering} ? ${jump} : 0`);
  if (face.onBoundary) return linearised(jump, start);

  const along = (direction: Value): Value => {
    if (!needsGradient(schemes.convection)) return linear;
    const own = gradient(domain, value, schemes.convection.gradient);
    const upwind = namedAfter(own, 'Upwind', f`${entering} ? ${face.far(own)} : ${own}`);
    return f`${direction} & ${upwind}`;
  };
  const toFace = {
    linear: f`${linear} - ${start}`,
    extrapolated: along(named('upwindToFace', f`${face.offset} - ${entering} * ${face.span}`)),
  };
  // A limiter switches where the jump changes sign, so the change that it limits must vanish there.
  // Else the residual has a step in it, and may have no zero.
  const share = f`max(${entering} ? 1 - ${face.weight} : ${face.weight}, 1e-3)`;
  const free = convectedChange(schemes.convection, {
    ...toFace,
    value: f`${value} + ${start}`,
    jump: face.shifts ? f`${toFace.linear} / ${share}` : f`${entering} ? -${jump} : ${jump}`,
    slope: face.shifts
      ? f`${toFace.extrapolated} / ${share}`
      : along(f`${entering} ? -${face.span} : ${face.span}`),
  });
  const upwind = f`${value} + ${start}`;
  const change = carried.positive ? f`clamp(${free}, -${upwind}, ${upwind})` : free;
  const deferred = namedAfter(value, 'Deferred', f`${blend} * ${change}`);
  return f`${start} + ${frozen(deferred)}`;
}

/**
 * Bounded convection out of the cell: flux * (face value - cell value). A flux that is not frozen
 * is linearised too, as Newton's method has it.
 */
export function convection(face: Face, flux: Value, carried: Carried): Value {
  return f`${flux} * ${carriedChange(face, flux, carried)}`;
}

/** A diffusivity on a face. */
export function faceMean(
  face: Face,
  value: Operand,
  { mean }: Pick<NormalGradientScheme, 'mean'>,
): Value {
  if (!mean || face.onBoundary) return face.mean(value);
  const [far, { weight }] = [face.far(value), face];
  if (mean === 'midPoint') return f`0.5 * (${value} + ${far})`;
  if (mean !== 'harmonic')
    return mean === 'localMax' ? f`max(${value}, ${far})` : f`min(${value}, ${far})`;
  // Two resistances in series. The far side's weight is this side's share of the way.
  return f`${value} * (${far} / max(lerp(${value}, ${far}, ${weight}), 1e-30))`;
}

/** The outward normal gradient times the face's area. */
export function areaGradient(face: Face, { domain, value, schemes, positive }: Carried): Value {
  const direct = namedAfter(
    value,
    'AreaGradient',
    f`${face.conductance} * ${face.normalJump(value)}`,
  );
  const { limit } = schemes.diffusion;
  if (face.onBoundary || limit === 0 || domain.isOrthogonal) return direct;
  const slope = face.mean(gradient(domain, value, schemes.gradient));
  const obliqueArea = named(
    'nonOrthogonalArea',
    f`${face.area} - ${face.conductance} * ${face.span}`,
  );
  const whole = namedAfter(value, 'NonOrthogonal', f`${obliqueArea} & ${slope}`);
  const oblique = positive
    ? f`clamp(${whole}, -${face.conductance} * ${frozen(value)}, ${face.conductance} * ${frozen(face.far(value))})`
    : whole;
  if (limit === 1) return f`${direct} + ${oblique}`;
  const [allowed, asked] = [f`${limit} * mag(${direct})`, f`${1 - limit} * mag(${oblique})`];
  return f`${direct} + frozen(${asked} > ${allowed} ? ${allowed} / ${asked} : 1) * ${oblique}`;
}

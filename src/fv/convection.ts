import { f } from '../symbolic/formula.ts';
import type { Value } from '../symbolic/value.ts';
import { componentwise, lift } from '../symbolic/value.ts';
import type { ConvectionScheme } from './schemes.ts';

type Method = ConvectionScheme['method'];

/** A face as its upwind cell sees it. */
export interface Upwind {
  readonly value: Value;
  /** To the downwind cell: the change of value, and the change that the gradient gives. */
  readonly jump: Value;
  readonly slope: Value;
  /** To the face: the change by linear interpolation, and the change that the gradient gives. */
  readonly linear: Value;
  readonly extrapolated: Value;
}

/** The share of linear upwind in the schemes that blend it with linear interpolation. */
const upwindShares: Partial<Record<Method, number>> = { linear: 0, LUST: 0.25 };

/** Sweby limiters psi(r), where 0 is upwind and 1 is linear. None is ever negative. */
const limiters: Partial<Record<Method, (r: Value, coefficient: number) => Value>> = {
  limitedLinear: (r, coefficient) => f`min(${2 / Math.max(coefficient, 1e-6)} * ${r}, 1)`,
  vanLeer: (r) => f`(${r} + abs(${r})) / (1 + abs(${r}))`,
  Minmod: (r) => f`min(${r}, 1)`,
  MUSCL: (r) => f`min(min(2 * ${r}, 0.5 + 0.5 * ${r}), 2)`,
  QUICK: (r) => f`min(0.75 + 0.25 * ${r}, 2)`,
  SMART: (r) => f`min(min(4 * ${r}, 0.75 + 0.25 * ${r}), 2)`,
  CUBISTA: (r) => f`min(min(1.5 * ${r}, 0.75 + 0.25 * ${r}), 1.5)`,
  WACEB: (r) => f`min(min(2 * ${r}, 0.75 + 0.25 * ${r}), 2)`,
  vanAlbada: (r) => f`max(${r}, 0) * (${r} + 1) / (sqr(${r}) + 1)`,
  SuperBee: (r) => f`max(min(2 * ${r}, 1), min(${r}, 2))`,
  UMIST: (r) => f`min(min(2 * ${r}, 2), min(0.25 + 0.75 * ${r}, 0.75 + 0.25 * ${r}))`,
};

/** The share of upwind's diagonal that a scheme's own has. A limited scheme may fall back on upwind. */
export function diagonalShare({ method }: ConvectionScheme): number {
  return upwindShares[method] ?? 1;
}

export function needsGradient({ method }: ConvectionScheme): boolean {
  return method !== 'upwind' && method !== 'linear';
}

/** The convected value on a face, less the upwind cell's. */
export function convectedChange(scheme: ConvectionScheme, upwind: Upwind): Value {
  const { method, limitOn, coefficient } = scheme;
  const { value, jump, slope, linear, extrapolated } = upwind;
  if (method === 'upwind') return lift(0);
  if (method === 'linearUpwind') return extrapolated;
  const share = upwindShares[method];
  if (share !== undefined) return f`lerp(${linear}, ${extrapolated}, ${share})`;

  const limiter = limiters[method];
  if (!limiter) {
    const [agreement, size] = [contract(extrapolated, linear), f`magSqr(${extrapolated})`];
    return f`${extrapolated} * (${agreement} > 0 && ${size} > 0 ? min(${agreement} / ${size}, 1) : 0)`;
  }
  const psi = (slope: Value, jump: Value): Value =>
    f`max(${limiter(changeRatio(slope, jump), coefficient)}, 0)`;
  if (limitOn === 'components' || value.length === 1) {
    return componentwise((s, j, l) => f`${psi([s], [j])} * ${[l]}`[0], slope, jump, linear);
  }
  if (limitOn === 'direction')
    return f`${psi(contract(jump, slope), contract(jump, jump))} * ${linear}`;
  const squaresJump = contract(jump, f`2 * ${value} + ${jump}`);
  return f`${psi(f`2 * ${contract(value, slope)}`, squaresJump)} * ${linear}`;
}

const contract = (a: Value, b: Value): Value =>
  a.length === 1 ? f`${a} * ${b}` : a.length === 3 ? f`${a} & ${b}` : f`${a} && ${b}`;

/** Sweby's ratio of successive changes, with the upwind one inferred from the gradient. */
function changeRatio(slope: Value, jump: Value): Value {
  const steep = f`(${slope} >= 0) == (${jump} >= 0) ? 1000 : -1000`;
  return f`2 * (abs(${slope}) < 1000 * abs(${jump}) ? ${slope} / ${jump} : ${steep}) - 1`;
}

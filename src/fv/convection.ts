import source from '../../shaders/fv/convection.wgsl?raw';
import { preprocess } from '../compute/preprocess.ts';
import { along, dot } from './face.ts';
import type { ConvectionScheme } from './schemes.ts';

type Method = ConvectionScheme['method'];

/** The share of linear upwind in the schemes that blend it with linear interpolation. */
const upwindShares: Partial<Record<Method, number>> = { linear: 0, LUST: 0.25, linearUpwind: 1 };

/**
 * Sweby limiters psi(r), where 0 is upwind and 1 is linear. All but van Leer's are the least of
 * some straight lines, each given as its value at r = 0 and its slope, and are never negative.
 */
function limiterLines({ method, coefficient }: ConvectionScheme): (readonly [number, number])[] {
  const quick = [0.75, 0.25] as const;
  // prettier-ignore
  const lines: Partial<Record<Method, (readonly [number, number])[]>> = {
    limitedLinear: [[0, 2 / Math.max(coefficient, 1e-6)], [1, 0]],
    Minmod: [[0, 1], [1, 0]],
    MUSCL: [[0, 2], [0.5, 0.5], [2, 0]],
    QUICK: [quick, [2, 0]],
    SMART: [[0, 4], quick, [2, 0]],
    CUBISTA: [[0, 1.5], quick, [1.5, 0]],
  };
  return lines[method] ?? [];
}

export function needsGradient({ method }: ConvectionScheme): boolean {
  return method !== 'upwind' && method !== 'linear';
}

/** shaders/fv/convection.wgsl for one scheme. */
export function convectionSource(scheme: ConvectionScheme): string {
  const { method, limitOn } = scheme;
  const lines = limiterLines(scheme).map(([start, slope]) => `f32(${start}) + f32(${slope}) * r`);
  const limiter =
    lines.length > 0
      ? `max(vec4f(), ${lines.reduce((least, line) => `min(${least}, ${line})`)})`
      : '(r + abs(r)) / (1.0 + abs(r))';
  const generated = `const UPWIND_SHARE = f32(${upwindShares[method] ?? 0});
fn limiter(r: vec4f) -> vec4f { return ${limiter}; }`;
  return preprocess([generated, source], {
    UPWIND: method === 'upwind',
    BLENDED: method in upwindShares,
    LINEAR_UPWIND_V: method === 'linearUpwindV',
    ON_DIRECTION: limitOn === 'direction',
    ON_MAGNITUDE: limitOn === 'magnitude',
  });
}

/** The twin of shaders/fv/convection.wgsl. Fill the fields of `Upwind`, then call `evaluate`. */
export class Convection {
  readonly value = new Float64Array(4);
  readonly gradient = new Float64Array(12);
  readonly jump = new Float64Array(4);
  readonly span = new Float64Array(3);
  readonly linear = new Float64Array(4);
  readonly offset = new Float64Array(3);

  private readonly change = new Float64Array(4);
  private readonly lines: (readonly [number, number])[];
  private readonly upwindShare: number | undefined;

  constructor(private readonly scheme: ConvectionScheme) {
    this.lines = limiterLines(scheme);
    this.upwindShare = upwindShares[scheme.method];
  }

  evaluate(): Float64Array {
    const { change, linear, gradient, upwindShare } = this;
    const { method } = this.scheme;
    if (method === 'upwind') return change;
    if (upwindShare === undefined && method !== 'linearUpwindV') return this.limited();

    for (let lane = 0; lane < 4; lane++) change[lane] = along(gradient, lane, this.offset);
    if (upwindShare === undefined) {
      const agreement = dot(change, linear);
      const share = agreement > 0 ? Math.min(agreement / dot(change, change), 1) : 0;
      for (let lane = 0; lane < 4; lane++) change[lane] *= share;
    } else {
      for (let lane = 0; lane < 4; lane++) {
        change[lane] = linear[lane] + upwindShare * (change[lane] - linear[lane]);
      }
    }
    return change;
  }

  private limited(): Float64Array {
    const { change, jump, value, linear } = this;
    const { limitOn } = this.scheme;
    for (let lane = 0; lane < 4; lane++) change[lane] = along(this.gradient, lane, this.span);
    const shared =
      limitOn === 'direction'
        ? this.limiter(dot(jump, change), dot(jump, jump))
        : this.limiter(2 * dot(value, change), 2 * dot(jump, value) + dot(jump, jump));
    for (let lane = 0; lane < 4; lane++) {
      const limiter = limitOn === 'components' ? this.limiter(change[lane], jump[lane]) : shared;
      change[lane] = limiter * linear[lane];
    }
    return change;
  }

  private limiter(slope: number, jump: number): number {
    const steep = slope >= 0 === jump >= 0 ? 1000 : -1000;
    const r = 2 * (Math.abs(slope) < 1000 * Math.abs(jump) ? slope / jump : steep) - 1;
    if (this.lines.length === 0) return (r + Math.abs(r)) / (1 + Math.abs(r));
    let least = Infinity;
    for (const line of this.lines) least = Math.min(least, line[0] + line[1] * r);
    return Math.max(least, 0);
  }
}

export function limitedCorrection(correction: number, direct: number, limit: number): number {
  const [allowed, asked] = [limit * direct, (1 - limit) * correction];
  return asked > allowed ? allowed / asked : 1;
}

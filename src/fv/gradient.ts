import { multiply } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { capitalised } from '../symbolic/labels.ts';
import type { Node } from '../symbolic/node.ts';
import { zero } from '../symbolic/node.ts';
import { valuesOnly } from '../symbolic/rewrite.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { componentwise, frozen, lift, named } from '../symbolic/value.ts';
import type { Domain } from './domain.ts';
import type { FaceFormula } from './face.ts';
import { changesOf, CellField, placeholder } from './field.ts';
import type { GradientScheme } from './schemes.ts';
import { wideGradient } from './wide-gradient.ts';

const known = new WeakMap<Domain, Map<string, Value>>();

/**
 * The stored gradient of any formula of stored fields. Asking twice gives the same field. On the
 * boundary its normal part follows from the boundary value.
 */
export function gradient(domain: Domain, of: Operand, scheme: GradientScheme): Value {
  const value = lift(of).map(valuesOnly());
  const gradients = known.get(domain) ?? new Map<string, Value>();
  const key = [scheme.method, scheme.limit, ...value.map(({ id }) => id)].join();
  const found = gradients.get(key) ?? gradientOfJumps(domain, value, scheme);
  known.set(domain, gradients.set(key, found));
  return found;
}

/**
 * The same, where the differences across faces are not just those of `value`. Wide stencils know
 * no faces, so they give way to least squares. `spans` are the distances that the jumps are taken over.
 */
export function gradientOfJumps(
  domain: Domain,
  value: Value,
  scheme: GradientScheme,
  jumps?: FaceFormula,
  spans: FaceFormula = (face) => face.span,
): Value {
  const { method, limit } = scheme;
  const jump = jumps ?? ((face) => face.jump(value));
  const field = new CellField(
    domain,
    `grad${capitalised(nameOf(domain, value))}`,
    gradientPattern(domain, value),
  );
  const formula = (): Value => {
    let found = compactGradient(domain, nameOf(domain, value), jump, spans, method !== 'gauss');
    if (method !== 'gauss' && method !== 'leastSquares' && !jumps) {
      found = wideGradient(domain, value, method, found);
    }
    return limit > 0 ? limited(domain, found, jump, limit) : found;
  };
  return domain.derive(field, formula, (face) => {
    const normalJump = f`${jump(face)} - (${face.inner(value)} - ${value})`;
    const missing = f`${normalJump} / ${face.distance} - (${face.normal} & ${field.value})`;
    return f`${field.value} + ${face.normal} * ${frozen(missing)}`;
  });
}

/**
 * The change from a cell to its boundary face, by least squares over the neighbouring cells alone.
 * In a direction that none of them tells of, nothing changes.
 */
export function extrapolation(domain: Domain, value: Value): FaceFormula {
  const overLinks = (term: FaceFormula): Value =>
    domain.overFaces('add', (face) => f`${face.span} / magSqr(${face.span}) * ${term(face)}`, [
      'link',
      'image',
    ]);
  const slope = domain.derive(
    new CellField(domain, 'innerGradient', gradientPattern(domain, value)),
    () => {
      const moments = f`${overLinks((face) => face.span)} + 1e-5 * I`;
      return f`inv(${moments}) & ${overLinks((face) => face.jump(value))}`;
    },
  );
  return (face) => f`${face.offset} & ${slope}`;
}

/** That of the stored field, if the value is one. */
function nameOf({ leaves }: Domain, value: Value): string {
  const [part] = changesOf(value).filter((change) => change !== zero);
  return leaves.get(part)?.name ?? 'value';
}

function gradientPattern({ topology }: Domain, value: Value): Value {
  return [0, 1, 2].flatMap((axis) => {
    const parts = new Map<Node, Node>(changesOf(value).map((part) => [part, placeholder()]));
    parts.set(zero, zero);
    return changesOf(value).map(
      (part) => (topology.frame.axes.includes(axis) && parts.get(part)) || zero,
    );
  });
}

/**
 * The gradient G that satisfies  sum(t d) & G = sum(t * jump)  over a cell's faces.
 *   Green-Gauss:    t = w S. The left sum is then taken as the volume, which it is unless faces are
 *                   skewed; using the sum itself is the skewness correction.
 *   Least squares:  t = w |S| d / |d|^2.
 */
function compactGradient(
  domain: Domain,
  of: string,
  jump: FaceFormula,
  span: FaceFormula,
  leastSquares: boolean,
): Value {
  const name = `grad${capitalised(of)}`;
  const test: FaceFormula = ({ weight, area, size, span }) =>
    leastSquares
      ? named(
          'weightedSpan',
          f`${weight} * ${size} / magSqr(${span}) * ${span}`,
          'weightedSpan = weight |area| span / |span|^2',
        )
      : named('weightedArea', f`${weight} * ${area}`, 'weightedArea = weight * area');
  const t = leastSquares ? 'weightedSpan' : 'weightedArea';
  const sumText = `sum over faces of ${t} * (jump of ${of})`;
  const sum = domain.overFaces('add', (face) => f`${test(face)} * ${jump(face)}`);
  if (!leastSquares && !domain.skewCorrection) {
    const inverse = named('inverseVolume', f`1 / ${domain.volume}`);
    return named(name, f`${sum} * ${inverse}`, `Green-Gauss: ${name} = (${sumText}) / volume`);
  }

  // Nothing varies along an empty direction, and no face tells of it.
  const moments = domain.overFaces('add', (face) =>
    named('moment', f`${test(face)} * ${span(face)}`),
  );
  const scale = f`1 / tr(${moments})`;
  const filled = f`${scale} * ${moments} + (I - ${domain.topology.frame.projection})`;
  const equation = `(sum over faces of ${t} * span) . ${name} = ${sumText}`;
  return named(name, f`${scale} * inv(${filled}) & ${sum}`, equation);
}

/** Scales each component's gradient so that no face value passes the range of the cell's neighbours. */
function limited(domain: Domain, unlimited: Value, jump: FaceFormula, limit: number): Value {
  const reach: FaceFormula = (face) => f`${face.offset} & ${unlimited}`;
  const [most, rise] = [jump, reach].map((of) => f`max(${domain.overFaces('max', of)}, 0)`);
  const [least, fall] = [jump, reach].map((of) => f`min(${domain.overFaces('min', of)}, 0)`);
  const margin = f`${1 / limit - 1} * (${most} - ${least})`;
  const share = (allowed: Node, asked: Node): Node =>
    f`abs(${[asked]}) > abs(${[allowed]}) ? ${[allowed]} / ${[asked]} : 1`[0];
  const upper = componentwise(share, f`${most} + ${margin}`, rise);
  const lower = componentwise(share, f`${least} - ${margin}`, fall);
  const limiter = named(
    'limiter',
    f`min(${upper}, ${lower})`,
    "limiter keeps each face's value within the range of the cell's neighbours",
  );
  return unlimited.map((part, at) => multiply(limiter[at % limiter.length], part));
}

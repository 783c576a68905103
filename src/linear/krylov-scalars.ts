import source from '../../shaders/linear/krylov-scalars.wgsl?raw';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { constantsSource } from '../compute/preprocess.ts';
import { linearParameters } from '../parameters.ts';

const { stagnation } = linearParameters.gcr;

/** The most directions that a method may store. */
const mostDirections = 16;

/** The places in a Krylov method's array of scalars. Residuals are squared norms. */
export const places = {
  STOPPED: 0,
  ITERATIONS: 1,
  RESIDUAL: 2,
  INITIAL: 3,
  ALPHA: 4,
  BETA: 5,
  OMEGA: 6,
  RHO: 7,
  RESTART: 8,
  TARGET: 9,
  /** GCR: the iterations in a row that have gained next to nothing. */
  STAGNANT: 10,
  /** GCR: 1 - |A x| / |b|, below which |b - A x| / |b| cannot be. */
  UNEXPLAINED: 11,
  /** GCR: the squared norm of each stored image, and each one's share of the newest. */
  NORMS: 16,
  SHARES: 16 + mostDirections,
} as const;
export const scalarCount = places.SHARES + mostDirections;

/** Each stage follows the products of the two vectors named. */
export const stages = {
  /** (r, r). A method that stores directions always takes one iteration, which checks its solution. */
  START: 0,
  /** None: raises the stop flag if the residual is small enough, stagnant or not finite. */
  TEST: 1,
  /** GCR: (w, r), w with the stored images, and the squared norms of A x and b. */
  ORTHOGONALISE: 2,
  /** BiCGStab: (v, shadow), then (t, s), then (r, shadow). */
  STEP: 3,
  STABILISE: 4,
  NEXT_DIRECTION: 5,
} as const;

const { STOPPED, ITERATIONS, RESIDUAL, INITIAL, ALPHA, BETA, OMEGA, RHO, RESTART } = places;

function guarded(numerator: number, denominator: number): number {
  return Math.abs(denominator) > 1e-20 * Math.abs(numerator) ? numerator / denominator : 0;
}

function orthogonalise(scalars: Float64Array, totals: number[], slot: number, slots: number): void {
  const [ww, wr, rr, ...stored] = totals;
  let norm = ww;
  for (let other = 0; other < slots; other++) {
    const share = guarded(stored[other], scalars[places.NORMS + other]);
    scalars[places.SHARES + other] = share;
    norm -= share * stored[other];
  }
  if (!(norm > 1e-6 * ww)) norm = 0;
  scalars[places.NORMS + slot] = norm;
  scalars[ALPHA] = guarded(wr, norm);
  scalars[RESIDUAL] = Math.max(rr - scalars[ALPHA] * wr, 0);
  const isStagnant = scalars[RESIDUAL] > stagnation.rate ** 2 * rr;
  scalars[places.STAGNANT] = isStagnant ? scalars[places.STAGNANT] + 1 : 0;
  const [explained, given] = stored.slice(slots);
  scalars[places.UNEXPLAINED] = given > explained ? 1 - Math.sqrt(explained / given) : 0;
  scalars[ITERATIONS]++;
}

function nextDirection(scalars: Float64Array, [rr, rho, shadowNorm]: number[]): void {
  const broken = Math.abs(rho) <= 1e-5 * Math.sqrt(rr * shadowNorm) || scalars[OMEGA] === 0;
  scalars[BETA] = broken ? 0 : guarded(rho, scalars[RHO]) * guarded(scalars[ALPHA], scalars[OMEGA]);
  scalars[RHO] = broken ? rr : rho;
  scalars[RESTART] = broken ? 1 : 0;
  scalars[RESIDUAL] = rr;
  scalars[ITERATIONS]++;
}

export const krylovScalarsKernel = defineKernel({
  name: 'krylovScalars',
  params: { stage: 'u32', reduction: 'f32', slot: 'u32', slots: 'u32' },
  bindings: () => ({ totals: read('f32'), scalars: update('f32') }),
  shader: () =>
    constantsSource({ ...places, ...stages }) +
    `const STAGNANT_RATE = ${stagnation.rate};\nconst MOST_STAGNANT = ${stagnation.iterations.toFixed(1)};\n` +
    source,
  twin({ totals: sums, scalars }, { stage, reduction, slot, slots }) {
    const totals = [...sums];
    const [aa, ab, bb] = totals;
    if (stage === stages.START) {
      scalars[RESIDUAL] = scalars[INITIAL] = scalars[RHO] = aa;
      scalars[ITERATIONS] = scalars[BETA] = scalars[places.STAGNANT] = 0;
      scalars[RESTART] = 1;
      scalars[places.TARGET] = reduction ** 2 * aa;
    } else if (scalars[STOPPED] !== 0) {
      return;
    } else if (stage === stages.ORTHOGONALISE) {
      return orthogonalise(scalars, totals, slot, slots);
    } else if (stage === stages.STEP) {
      scalars[ALPHA] = guarded(scalars[RHO], ab);
      return;
    } else if (stage === stages.STABILISE) {
      const cosine = guarded(ab, Math.sqrt(aa * bb));
      const length = Math.sqrt(guarded(bb, aa)) * Math.max(Math.abs(cosine), 0.7);
      scalars[OMEGA] = cosine >= 0 ? length : -length;
      return;
    } else if (stage === stages.NEXT_DIRECTION) {
      nextDirection(scalars, totals);
    }
    const residual = scalars[RESIDUAL];
    const going =
      Number.isFinite(residual) &&
      residual > scalars[places.TARGET] &&
      scalars[places.STAGNANT] < stagnation.iterations;
    scalars[STOPPED] = going || (stage === stages.START && slots > 0) ? 0 : 1;
  },
});

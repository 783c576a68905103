// The scalar arithmetic of the Krylov methods, on one thread, so that the host need not wait.
// `totals` holds a.a, a.b, b.b and a.history from the reduction before; src/linear/krylov-scalars.ts
// names the places in `scalars` and says what each stage follows.

// Zero where the quotient would be meaningless or overflow.
fn guarded(numerator: f32, denominator: f32) -> f32 {
  return select(0.0, numerator / denominator, abs(denominator) > 1e-20 * abs(numerator));
}

fn setResidual(squaredNorm: f32) {
  scalars[RESIDUAL] = squaredNorm;
  scalars[ITERATIONS] = scalars[ITERATIONS] + 1.0;
}

fn start() {
  scalars[ITERATIONS] = 0.0;
  scalars[RESIDUAL] = totals[0u];
  scalars[INITIAL] = totals[0u];
  scalars[TARGET] = params.reduction * params.reduction * totals[0u];
  scalars[RHO] = totals[0u];
  scalars[BETA] = 0.0;
  scalars[STAGNANT] = 0.0;
  scalars[RESTART] = 1.0;
}

fn test() {
  let residual = scalars[RESIDUAL];
  let finite = (bitcast<u32>(residual) & 0x7f800000u) != 0x7f800000u;
  let going = finite && residual > scalars[TARGET] && scalars[STAGNANT] < MOST_STAGNANT;
  let unchecked = params.stage == START && params.slots > 0u;
  scalars[STOPPED] = select(1.0, 0.0, going || unchecked);
}

// Makes the new direction's image w orthogonal to the stored ones, and minimises the residual on it.
fn orthogonalise() {
  var norm = totals[0u];
  for (var slot = 0u; slot < params.slots; slot++) {
    let share = guarded(totals[3u + slot], scalars[NORMS + slot]);
    scalars[SHARES + slot] = share;
    norm -= share * totals[3u + slot];
  }
  // If next to nothing is left of w, that is rounding: the direction is then skipped.
  norm = select(0.0, norm, norm > 1e-6 * totals[0u]);
  let alpha = guarded(totals[1u], norm);
  scalars[NORMS + params.slot] = norm;
  scalars[ALPHA] = alpha;
  let left = totals[2u] - alpha * totals[1u];
  setResidual(select(left, 0.0, left < 0.0));
  let stagnant = left > STAGNANT_RATE * STAGNANT_RATE * totals[2u];
  scalars[STAGNANT] = select(0.0, scalars[STAGNANT] + 1.0, stagnant);
  let explained = totals[3u + params.slots];
  let given = totals[4u + params.slots];
  scalars[UNEXPLAINED] = select(0.0, 1.0 - sqrt(explained / given), given > explained);
}

// A residual nearly orthogonal to the shadow residual is a breakdown: the method starts afresh.
fn nextDirection() {
  let rho = totals[1u];
  let omega = scalars[OMEGA];
  let broken = abs(rho) <= 1e-5 * sqrt(totals[0u]) * sqrt(totals[2u]) || omega == 0.0;
  let beta = guarded(rho, scalars[RHO]) * guarded(scalars[ALPHA], omega);
  scalars[BETA] = select(beta, 0.0, broken);
  scalars[RHO] = select(rho, totals[0u], broken);
  scalars[RESTART] = select(0.0, 1.0, broken);
  setResidual(totals[0u]);
}

// The minimising step, lengthened when t and s are nearly orthogonal (Sleijpen and van der Vorst).
fn stabilise() {
  let ratio = sqrt(guarded(totals[2u], totals[0u]));
  let cosine = guarded(totals[1u], sqrt(totals[0u]) * sqrt(totals[2u]));
  scalars[OMEGA] = ratio * select(-1.0, 1.0, cosine >= 0.0) * max(abs(cosine), 0.7);
}

fn run(thread: u32) {
  if (params.stage == START) {
    start();
    test();
  } else if (scalars[STOPPED] != 0.0) {
    return;
  } else if (params.stage == TEST) {
    test();
  } else if (params.stage == ORTHOGONALISE) {
    orthogonalise();
  } else if (params.stage == STEP) {
    scalars[ALPHA] = guarded(scalars[RHO], totals[1u]);
  } else if (params.stage == STABILISE) {
    stabilise();
  } else {
    nextDirection();
    test();
  }
}

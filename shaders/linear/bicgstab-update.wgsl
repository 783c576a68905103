// The vector updates of BiCGStab.
//   Before an iteration:  p = r + beta (p - omega v); on a restart, p and the shadow become r.
//   Each half of it:      x += factor z, r -= factor A z.

fn run(i: u32) {
#if DIRECTION
  let r = residual[i];
  if (scalars[RESTART] != 0.0) {
    shadow[i] = r;
    direction[i] = r;
  } else {
    direction[i] = r + scalars[BETA] * (direction[i] - scalars[OMEGA] * image[i]);
  }
#else
  let factor = scalars[params.factor];
  solution[i] = solution[i] + factor * direction[i];
  residual[i] = residual[i] - factor * image[i];
#endif
}

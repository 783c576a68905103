// The new direction z is the preconditioned residual r, and w = M A z is its image. This takes the
// stored directions' shares out of both, stores them, and steps: x += alpha z, r -= alpha w.
// `solution` holds x + r, which is one more step of the preconditioner for free.

fn run(i: u32) {
  let r = residual[i];
  var z = r;
  var w = image[i];
  for (var slot = 0u; slot < params.slots; slot++) {
    let share = scalars[SHARES + slot];
    z -= share * directions[slot * params.launchCount + i];
    w -= share * images[slot * params.launchCount + i];
  }
  directions[params.slot * params.launchCount + i] = z;
  images[params.slot * params.launchCount + i] = w;

  let alpha = scalars[ALPHA];
  solution[i] = solution[i] + alpha * (z - w);
  residual[i] = r - alpha * w;
}

// `residual` is the preconditioned residual r at x, `solution` is x + r, and `latest` is the
// preconditioned residual there. So the direction z = r has the image w = r - latest. This takes the
// stored directions' shares out of both, stores them, and steps: x += alpha z, r -= alpha w.

fn run(i: u32) {
  let r = residual[i];
  var z = r;
  var w = r - latest[i];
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

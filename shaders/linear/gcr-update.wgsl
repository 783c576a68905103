// Takes the stored directions' shares out of the new direction z and its image w = A z, stores
// both, and steps along them: x += alpha z, r -= alpha w.

fn run(i: u32) {
  var z = direction[i];
  var w = image[i];
  for (var slot = 0u; slot < params.slots; slot++) {
    let share = scalars[SHARES + slot];
    z -= share * directions[slot * params.launchCount + i];
    w -= share * images[slot * params.launchCount + i];
  }
  directions[params.slot * params.launchCount + i] = z;
  images[params.slot * params.launchCount + i] = w;

  let alpha = scalars[ALPHA];
  solution[i] = solution[i] + alpha * z;
  residual[i] = residual[i] - alpha * w;
}

// Stores the plain iterate g = x + f and its correction f in a slot, then moves to a mixture of the
// stored iterates: x = g + sum of share_j (g_j - g).

fn run(i: u32) {
  let f = correction[i];
  let g = state[i] + f;
  var shift = vec4f(0.0);
  for (var slot = 0u; slot < params.slots; slot++) {
    let share = shares[slot];
    // A slot that is not used may hold anything.
    if (share != 0.0) {
      shift += share * (iterates[slot * params.launchCount + i] - g);
    }
  }
  iterates[params.slot * params.launchCount + i] = g;
  corrections[params.slot * params.launchCount + i] = f;
  state[i] = g + shift;
}

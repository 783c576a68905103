// The rate at which convection and viscosity renew a cell's momentum, a_P / V, for Rhie-Chow:
//   sum(nu conductance + |u_f . S| / 2) / V.
// It uses the interpolated velocity and not the flux, so the residual depends on the state alone.
// The viscous share of each boundary face stands behind the cells' rates.

fn run(cell: u32) {
  let own = state[cell];
  var sum = 0.0;
  let range = sideRanges[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    let face = seenFrom(side, faces[side >> 1u]);
    let other = otherCell(side, faceCells[side >> 1u]);
    let velocity = mix(own, across(face, state[other]), face.weight).xyz;
    var viscous = params.viscosity * face.conductance;
    if (other >= params.launchCount) {
      viscous = rates[other];
    }
    sum += select(viscous + 0.5 * abs(dot(velocity, face.area)), 0.0, other == cell);
  }
  rates[cell] = max(sum / volumes[cell], 1e-12);
}

// SIMPLE and SIMPLEC, as an approximate inverse of the coupled matrix.
//
//   MOMENTUM  the velocity rows alone, relaxed; and each cell's response to a pressure force,
//             1 / a_P for SIMPLE or 1 / (a_P - sum a_N) for SIMPLEC
//   PRESSURE  the Rhie-Chow Laplacian, rescaled to that response
//   PICK      the continuity residual, as a scalar
//   SPREAD    the pressure correction, as a vector with no velocity
//   CORRECT   velocity less the response times the pressure force, and the relaxed pressure

fn run(cell: u32) {
#if MOMENTUM
  var neighbours = 0.0;
  let range = rows[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let link = links[slot].w;
    newLinks[slot] = link;
    neighbours -= link;
  }
  let old = rowSums[cell];
  let own = min(old[0].x, old[1].y);
  let extra = (1.0 / params.velocityFactor - 1.0) * (own + neighbours);
  newRowSums[cell] = mat4x4f(
    vec4f(old[0].x + extra, old[0].yz, 0.0),
    vec4f(old[1].x, old[1].y + extra, old[1].z, 0.0),
    vec4f(old[2].xy, old[2].z + extra, 0.0),
    vec4f(),
  );
  let resistance = own + extra + select(neighbours, 0.0, params.consistent != 0u);
  responses[cell] = vec4f(1.0 / resistance, max((own + neighbours) / resistance, 1.0), 0.0, 0.0);
#elif PRESSURE
  let ratio = responses[cell].y;
  let range = rows[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
#if PLANAR
    let link = links[slot].z;
#else
    let link = linkTails[slot];
#endif
    newLinks[slot] = 0.5 * (ratio + responses[columns[slot] & CELL_MASK].y) * link;
  }
  newRowSums[cell] = ratio * rowSums[cell][3].w;
#elif PICK
  scalars[cell] = vectors[cell].w;
#elif SPREAD
  vectors[cell] = vec4f(0.0, 0.0, 0.0, scalars[cell]);
#else
  let velocity = predicted[cell].xyz - responses[cell].x * vectors[cell].xyz;
  correction[cell] = vec4f(velocity, params.pressureFactor * scalars[cell]);
#endif
}

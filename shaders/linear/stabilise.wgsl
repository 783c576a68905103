// Gives a coarse level at least the Rhie-Chow coupling of its own cells, area^2 / a_P. Where thin
// cells have merged one way only, the summed coupling is far weaker than that: pressure could then
// checkerboard on the level, and its smoother would diverge. `weights` holds 1 / a_P.

fn response(row: u32) -> f32 {
  let inverse = weights[row];
  return max(inverse.x, inverse.y);
}

fn run(row: u32) {
  let own = response(row);

  // A row sum's pressure column is the area of the faces on which pressure is held.
  var rowSum = rowSums[row];
  rowSum[3].w = max(rowSum[3].w, dot(rowSum[3].xyz, rowSum[3].xyz) * own);
  rowSums[row] = rowSum;

  let range = rows[row];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let mean = 0.5 * (own + response(columns[slot] & CELL_MASK));
    let least = -params.share * squaredAreas[slot] * mean;
#if PLANAR
    let link = links[slot];
    links[slot] = vec4f(link.xy, min(link.z, least), link.w);
#else
    linkTails[slot] = min(linkTails[slot], least);
#endif
  }
}

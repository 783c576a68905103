// Scales each lane's gradient so that no face value passes the range of the cell's neighbours.
// `widening` stretches that range at both ends; a lane with a negative one is left alone.

fn run(cell: u32) {
  let own = values[cell];
  let gradient = gradients[cell];
  var most = vec4f();
  var least = vec4f();
  var rise = vec4f();
  var fall = vec4f();
  let range = sideRanges[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    let face = seenFrom(side, faces[side >> 1u]);
    let jump = across(face, values[otherCell(side, faceCells[side >> 1u])]) - own;
    most = max(most, jump);
    least = min(least, jump);
    rise = max(rise, gradient * face.offset);
    fall = min(fall, gradient * face.offset);
  }

  let margin = params.widening * (most - least);
  let upper = select(vec4f(1.0), (most + margin) / rise, rise > most + margin);
  let lower = select(vec4f(1.0), (least - margin) / fall, fall < least - margin);
  let limiter = select(min(upper, lower), vec4f(1.0), params.widening < vec4f());
  gradients[cell] = mat3x4f(limiter * gradient[0], limiter * gradient[1], limiter * gradient[2]);
}

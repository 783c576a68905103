// The gradient G that satisfies  G sum(d t^T) = sum((neighbour - cell) t^T)  over a cell's faces.
//   Green-Gauss:    t = w S. The left sum is then taken as the volume, which it is unless faces are
//                   skewed; using the sum itself is the skewness correction.
//   Least squares:  t = w |S| d / |d|^2.

fn inverse3(m: mat3x3f) -> mat3x3f {
  let scale = 1.0 / (m[0].x + m[1].y + m[2].z);
  let x = scale * m[0];
  let y = scale * m[1];
  let z = scale * m[2];
  return transpose(mat3x3f(cross(y, z), cross(z, x), cross(x, y))) * (scale / dot(x, cross(y, z)));
}

fn run(cell: u32) {
  let own = values[cell];
  var sum = mat3x4f();
  var moments = mat3x3f();
  let range = sideRanges[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    let face = seenFrom(side, faces[side >> 1u]);
    let jump = across(face, values[otherCell(side, faceCells[side >> 1u])]) - own;
#if LEAST_SQUARES
    let test = face.weight * length(face.area) / dot(face.span, face.span) * face.span;
#else
    let test = face.weight * face.area;
#endif
    sum += outerProduct(jump, test);
    moments += mat3x3f(face.span * test.x, face.span * test.y, face.span * test.z);
  }

#if MOMENTS
  // Nothing varies along an empty direction, and no face tells of it.
  let filler = (moments[0].x + moments[1].y + moments[2].z) * params.emptyAxes.xyz;
  moments += mat3x3f(filler.x, 0.0, 0.0, 0.0, filler.y, 0.0, 0.0, 0.0, filler.z);
  var found = sum * inverse3(moments);
#else
  var found = sum * (1.0 / volumes[cell]);
#endif

#if SOME_LANES
  let old = gradients[cell];
  let chosen = params.lanes != vec4f();
  found = mat3x4f(
    select(old[0], found[0], chosen),
    select(old[1], found[1], chosen),
    select(old[2], found[2], chosen),
  );
#endif
  gradients[cell] = found;
}

// A cell's residual: the sum of what each of its faces has left for its side.

fn run(cell: u32) {
  var sum = vec4f();
  let range = sideRanges[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    sum += faceTerms[3u * (side >> 1u) + (side & 1u)];
  }
  residual[cell] = sum;
}

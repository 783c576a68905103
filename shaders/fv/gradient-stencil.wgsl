// A gradient over a wide stencil with weights from the host: the sum of weight * (other - cell).
// A cell with an empty stencil, and a lane that is not chosen, keeps the gradient that it has.

fn run(cell: u32) {
  let own = values[cell];
  var sum = mat3x4f();
  let range = stencilRanges[cell];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    sum += outerProduct(values[stencils[slot]] - own, stencilWeights[slot].xyz);
  }

  let old = gradients[cell];
  let chosen = (params.lanes != vec4f()) & vec4(range.x < range.y);
  gradients[cell] = mat3x4f(
    select(old[0], sum[0], chosen),
    select(old[1], sum[1], chosen),
    select(old[2], sum[2], chosen),
  );
}

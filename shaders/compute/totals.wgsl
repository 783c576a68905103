// Second stage of a reduction: a workgroup merges the partial results of one quantity.
// The first `sums` quantities are added up; of the others the largest is taken.

var<workgroup> found: array<vec4f, WORKGROUP_SIZE>;

fn merge(quantity: u32, a: vec4f, b: vec4f) -> vec4f {
  return select(max(a, b), a + b, quantity < params.sums);
}

fn run(quantity: u32, lane: u32) {
  var own = select(vec4f(-3e38), vec4f(0.0), quantity < params.sums);
  for (var group = lane; group < params.groups; group += WORKGROUP_SIZE) {
    own = merge(quantity, own, partials[quantity * params.groups + group]);
  }
  found[lane] = own;
  workgroupBarrier();

  if (lane == 0u) {
    for (var other = 1u; other < min(WORKGROUP_SIZE, params.groups); other++) {
      own = merge(quantity, own, found[other]);
    }
    totals[quantity] = own;
  }
}

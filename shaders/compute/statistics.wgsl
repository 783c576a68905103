// First stage of the sum, the largest value and the largest negated value, lane by lane.

var<workgroup> found: array<mat3x4f, WORKGROUP_SIZE>;

fn merge(a: mat3x4f, b: mat3x4f) -> mat3x4f {
  return mat3x4f(a[0] + b[0], max(a[1], b[1]), max(a[2], b[2]));
}

fn run(group: u32, lane: u32) {
  let end = min((group + 1u) * params.runLength, params.items);
  var own = mat3x4f(vec4f(0.0), vec4f(-3e38), vec4f(-3e38));
  for (var i = group * params.runLength + lane; i < end; i += WORKGROUP_SIZE) {
    let value = values[i];
    own = merge(own, mat3x4f(value, value, -value));
  }
  found[lane] = own;
  workgroupBarrier();

  if (lane == 0u) {
    for (var other = 1u; other < WORKGROUP_SIZE; other++) {
      own = merge(own, found[other]);
    }
    partials[group] = own[0];
    partials[params.launchCount + group] = own[1];
    partials[2u * params.launchCount + group] = own[2];
  }
}

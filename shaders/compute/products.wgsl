// First stage of several inner products, lane by lane: a.a, a.b, b.b, and a.h for each vector h
// of the history. A workgroup sums one run of items; its lanes read neighbouring items.

var<workgroup> sums: array<vec4f, WORKGROUP_SIZE>;

fn weight(i: u32) -> vec4f {
#if WEIGHTED
  return weights[i];
#else
  return vec4f(1.0);
#endif
}

fn storeSum(product: u32, group: u32, lane: u32, value: vec4f) {
  sums[lane] = value;
  workgroupBarrier();
  if (lane == 0u) {
    var total = vec4f(0.0);
    for (var other = 0u; other < WORKGROUP_SIZE; other++) {
      total += sums[other];
    }
    partials[product * params.launchCount + group] = total;
  }
  workgroupBarrier();
}

fn run(group: u32, lane: u32) {
  let start = group * params.runLength + lane;
  let end = min((group + 1u) * params.runLength, params.items);

  var aa = vec4f(0.0);
  var ab = vec4f(0.0);
  var bb = vec4f(0.0);
  for (var i = start; i < end; i += WORKGROUP_SIZE) {
    let first = a[i];
    let second = b[i];
    let scale = weight(i);
    aa += scale * first * first;
    ab += scale * first * second;
    bb += scale * second * second;
  }
  storeSum(0u, group, lane, aa);
  storeSum(1u, group, lane, ab);
  storeSum(2u, group, lane, bb);

  for (var slot = 0u; slot < params.slots; slot++) {
    var ah = vec4f(0.0);
    for (var i = start; i < end; i += WORKGROUP_SIZE) {
      ah += weight(i) * a[i] * history[slot * params.items + i];
    }
    storeSum(3u + slot, group, lane, ah);
  }
}

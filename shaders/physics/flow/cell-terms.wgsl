// What acts on a cell's volume: inertia (u - anchor), an acceleration, and a resistance
// (linear + |u| quadratic) . u. Two more terms go into the matrix alone, so they leave the answer be:
// pseudo-time, and a share of Newton's term (correction . grad) u.

fn resistance(cell: u32, velocity: vec3f) -> mat3x4f {
#if RESISTANCE
  return resistances[2u * cell] + length(velocity) * resistances[2u * cell + 1u];
#else
  return mat3x4f();
#endif
}

fn run(cell: u32) {
  let velocity = state[cell].xyz;
  let drag = resistance(cell, velocity);
#if RATE
  rates[cell] = rates[cell] + (drag[0].x + drag[1].y + drag[2].z) / 3.0;
#elif MATRIX
  let volume = volumes[cell];
  let mass = volume * (params.inertia + params.pseudoTime * rates[cell]);
  let reaction = volume * (drag + params.newton * gradients[cell]);
  rowSums[cell] = rowSums[cell] + mat4x4f(
    vec4f(reaction[0].xyz + vec3f(mass, 0.0, 0.0), 0.0),
    vec4f(reaction[1].xyz + vec3f(0.0, mass, 0.0), 0.0),
    vec4f(reaction[2].xyz + vec3f(0.0, 0.0, mass), 0.0),
    vec4f(),
  );
#else
  var force = -(drag * velocity).xyz;
#if TRANSIENT
  force -= params.inertia * (velocity - anchors[cell].xyz);
#endif
#if ACCELERATION
  force += accelerations[cell].xyz;
#endif
  residual[cell] = residual[cell] + vec4f(volumes[cell] * force, 0.0);
#endif
}

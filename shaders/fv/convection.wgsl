// The convected value on a face, less the upwind cell's. `limiter(r)` is generated from the table
// in src/fv/convection.ts.

struct Upwind {
  value: vec4f,
  gradient: mat3x4f,
  // To the downwind cell: the change of value, and the displacement.
  jump: vec4f,
  span: vec3f,
  // To the face: the change by linear interpolation, and the displacement.
  linear: vec4f,
  offset: vec3f,
}

// Sweby's ratio of successive changes, with the upwind one inferred from the gradient.
fn changeRatio(slope: vec4f, jump: vec4f) -> vec4f {
  let steep = 1000.0 * select(vec4f(-1.0), vec4f(1.0), (slope >= vec4f()) == (jump >= vec4f()));
  return 2.0 * select(steep, slope / jump, abs(slope) < 1000.0 * abs(jump)) - 1.0;
}

fn convectedChange(upwind: Upwind) -> vec4f {
  let extrapolated = upwind.gradient * upwind.offset;
#if UPWIND
  return vec4f();
#elif BLENDED
  return mix(upwind.linear, extrapolated, UPWIND_SHARE);
#elif LINEAR_UPWIND_V
  let agreement = dot(extrapolated.xyz, upwind.linear.xyz);
  let size = dot(extrapolated.xyz, extrapolated.xyz);
  return extrapolated * select(0.0, min(agreement / size, 1.0), agreement > 0.0 && size > 0.0);
#else
  var slope = upwind.gradient * upwind.span;
  var jump = upwind.jump;
#if ON_DIRECTION
  slope = vec4f(dot(jump.xyz, slope.xyz));
  jump = vec4f(dot(jump.xyz, jump.xyz));
#elif ON_MAGNITUDE
  slope = vec4f(2.0 * dot(upwind.value.xyz, slope.xyz));
  jump = vec4f(dot(jump.xyz, 2.0 * upwind.value.xyz + jump.xyz));
#endif
  return limiter(changeRatio(slope, jump)) * upwind.linear;
#endif
}

// The part of a diffusive flux that the difference across the face does not give, limited to
// `limit / (1 - limit)` times the part that it does.
fn limitedCorrection(correction: f32, direct: f32, limit: f32) -> f32 {
  let allowed = limit * direct;
  let asked = (1.0 - limit) * correction;
  return select(1.0, allowed / asked, asked > allowed);
}

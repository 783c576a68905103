// Triangles coloured by a value that is interpolated before it is mapped, and their edges.
struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) value: f32,
}

@vertex
fn surfaceVertex(@location(0) position: vec3f, @location(1) value: f32) -> Fragment {
  return Fragment(project(position), position, value);
}

@fragment
fn surfaceFragment(fragment: Fragment) -> @location(0) vec4f {
  let across = dpdx(fragment.position) * style.viewportPixels.y;
  let down = dpdy(fragment.position) * style.viewportPixels.y;
  let normal = cross(across, down);
  let facing = abs(dot(normal, style.towardsEye)) / max(length(normal), 1e-30);
  let light = mix(1.0, 0.55 + 0.45 * facing, style.shading);
  return vec4f(light * colourAt(rangeFraction(fragment.value)), style.colour.a);
}

@fragment
fn edgeFragment() -> @location(0) vec4f {
  return style.colour;
}

// Line segments of a fixed width on the screen: each is a strip of two triangles.
struct Fragment {
  @builtin(position) clip: vec4f,
  @location(0) value: f32,
  // From -1 to 1 across the stroke.
  @location(1) side: f32,
}

// Each end is x, y, z and a value.
@vertex
fn strokeVertex(
  @builtin(vertex_index) corner: u32,
  @location(0) start: vec4f,
  @location(1) end: vec4f,
) -> Fragment {
  let startClip = project(start.xyz);
  let endClip = project(end.xyz);
  let pixels = (endClip.xy / endClip.w - startClip.xy / startClip.w) * style.viewportPixels;
  let along = pixels / max(length(pixels), 1e-6);

  let atEnd = corner >= 2u;
  let side = select(-1.0, 1.0, (corner & 1u) == 1u);
  // Opaque strokes overlap a little, which closes the gaps at bends; translucent ones would show it.
  let overlap = select(0.0, select(-0.5, 0.5, atEnd), style.colour.a == 1.0);
  let offset = side * vec2f(-along.y, along.x) + overlap * along;
  let clip = select(startClip, endClip, atEnd);
  let shift = offset * style.widthPixels / style.viewportPixels * clip.w;
  return Fragment(vec4f(clip.xy + shift, clip.zw), select(start.w, end.w, atEnd), side);
}

@fragment
fn strokeFragment(fragment: Fragment) -> @location(0) vec4f {
  // Darker towards the rim, like a tube, so that crossing strokes stay apart.
  let light = 1.0 - 0.5 * style.shading * min(fragment.side * fragment.side, 1.0);
  return vec4f(light * colourAt(rangeFraction(fragment.value)), style.colour.a);
}

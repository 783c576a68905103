// What every draw shares. The layout is mirrored by packStyle in src/web/render/style.ts.
struct Style {
  viewProjection: mat4x4f,
  // Unit vector from the scene towards the eye.
  towardsEye: vec3f,
  // Clip-space depth by which to move towards the eye, so that lines win over their surface.
  lift: f32,
  colour: vec4f,
  viewportPixels: vec2f,
  // The values at the two ends of the colour map.
  range: vec2f,
  // Row of the colour map texture; negative to use `colour` instead.
  mapRow: f32,
  // Number of contour bands; 0 for a smooth map.
  bands: f32,
  // 0 keeps the map's colours exact; 1 is fully lit.
  shading: f32,
  widthPixels: f32,
}

@group(0) @binding(0) var<uniform> style: Style;
@group(0) @binding(1) var colourMaps: texture_2d<f32>;

fn project(position: vec3f) -> vec4f {
  var clip = style.viewProjection * vec4f(position, 1.0);
  clip.z -= style.lift * clip.w;
  return clip;
}

fn rangeFraction(value: f32) -> f32 {
  return (value - style.range.x) / (style.range.y - style.range.x);
}

fn colourAt(fraction: f32) -> vec3f {
  if (style.mapRow < 0.0) {
    return style.colour.rgb;
  }
  var position = clamp(fraction, 0.0, 1.0);
  if (style.bands > 0.0) {
    position = (min(floor(position * style.bands), style.bands - 1.0) + 0.5) / style.bands;
  }
  let last = f32(textureDimensions(colourMaps).x - 1u);
  let row = i32(style.mapRow);
  let below = textureLoad(colourMaps, vec2i(i32(floor(position * last)), row), 0).rgb;
  let above = textureLoad(colourMaps, vec2i(i32(ceil(position * last)), row), 0).rgb;
  return mix(below, above, fract(position * last));
}

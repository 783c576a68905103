// Velocity and pressure, (u, v, w, p). A link is five numbers, and four in 2D:
//
//   | momentum I   area     |
//   | area^T       pressure |
//
// `area` is the face's area vector times the neighbour's interpolation weight, which is the
// coefficient of both the pressure gradient and the velocity divergence.

alias Value = vec4f;
alias Block = mat4x4f;

struct Link {
  area: vec3f,
  momentum: f32,
  pressure: f32,
}

const ZERO_BLOCK = mat4x4f();
const PIN = mat4x4f(vec4f(), vec4f(), vec4f(), vec4f(0.0, 0.0, 0.0, 1e20));

fn lanes(numbers: vec4f) -> Value {
  return numbers;
}

fn loadLink(slot: u32) -> Link {
  let head = links[slot];
#if VELOCITY_ONLY
  return Link(vec3f(), head, 0.0);
#elif PLANAR
  return Link(vec3f(head.xy, 0.0), head.w, head.z);
#else
  return Link(head.xyz, head.w, linkTails[slot]);
#endif
}

fn turned(column: u32, value: Value) -> Value {
#if ROTATED
  return vec4f(rotation(column >> ROTATION_SHIFT) * value.xyz, value.w);
#else
  return value;
#endif
}

fn turnedBlock(column: u32, block: Block) -> Block {
  return block * mat4x4f(
    turned(column, vec4f(1.0, 0.0, 0.0, 0.0)),
    turned(column, vec4f(0.0, 1.0, 0.0, 0.0)),
    turned(column, vec4f(0.0, 0.0, 1.0, 0.0)),
    vec4f(0.0, 0.0, 0.0, 1.0),
  );
}

fn linkTimes(link: Link, value: Value) -> Value {
  return vec4f(
    link.momentum * value.xyz + link.area * value.w,
    dot(link.area, value.xyz) + link.pressure * value.w,
  );
}

fn linkBlock(link: Link) -> Block {
  return mat4x4f(
    vec4f(link.momentum, 0.0, 0.0, link.area.x),
    vec4f(0.0, link.momentum, 0.0, link.area.y),
    vec4f(0.0, 0.0, link.momentum, link.area.z),
    vec4f(link.area, link.pressure),
  );
}

// Eliminates velocity, whose 3 x 3 part is scaled to order one so that its determinant fits f32.
fn solveBlock(block: Block, value: Value) -> Value {
  let scale = 1.0 / (block[0].x + block[1].y);
#if PLANAR
  let x = vec3f(scale * block[0].xy, 0.0);
  let y = vec3f(scale * block[1].xy, 0.0);
  let z = vec3f(0.0, 0.0, 1.0);
  let solved = vec3f(1.0, 1.0, 0.0);
  let divergence = vec3f(block[0].w, block[1].w, 0.0);
#else
  let x = scale * block[0].xyz;
  let y = scale * block[1].xyz;
  let z = scale * block[2].xyz;
  let solved = vec3f(1.0);
  let divergence = vec3f(block[0].w, block[1].w, block[2].w);
#endif
  let adjugateRows = mat3x3f(cross(y, z), cross(z, x), cross(x, y));
  let factor = solved * (scale / dot(x, adjugateRows[0]));
  let free = factor * (value.xyz * adjugateRows);
  let response = factor * (block[3].xyz * adjugateRows);

  // A cell that is a whole closed region has no pressure equation.
  let schur = block[3].w - dot(divergence, response);
  let pressure = select(0.0, (value.w - dot(divergence, free)) / schur, block[3].w > 0.0);
  return vec4f(free - pressure * response, pressure);
}

fn invertBlock(block: Block) -> Block {
  return mat4x4f(
    solveBlock(block, vec4f(1.0, 0.0, 0.0, 0.0)),
    solveBlock(block, vec4f(0.0, 1.0, 0.0, 0.0)),
    solveBlock(block, vec4f(0.0, 0.0, 1.0, 0.0)),
    solveBlock(block, vec4f(0.0, 0.0, 0.0, 1.0)),
  );
}

fn blockDiagonal(block: Block) -> Value {
  return vec4f(block[0].x, block[1].y, block[2].z, block[3].w);
}

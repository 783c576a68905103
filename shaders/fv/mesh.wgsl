// A face's record (see src/fv/face-geometry.ts), and how values look from either side of it.
// A value is four lanes, of which the first three turn as a vector across a rotation.
// A gradient's columns are the derivatives of those lanes along x, y and z.

struct Face {
  area: vec3f,
  weight: f32,
  span: vec3f,
  conductance: f32,
  offset: vec3f,
  rotation: u32,
}

fn unpackFace(record: mat3x4f) -> Face {
  let turn = u32(record[2].w);
  return Face(record[0].xyz, record[0].w, record[1].xyz, record[1].w, record[2].xyz, turn);
}

// The same face, with its neighbour for owner.
fn reversed(face: Face) -> Face {
  var other = Face(
    -face.area, 1.0 - face.weight, -face.span, face.conductance, face.offset - face.span, 0u,
  );
#if ROTATED
  other.rotation = select(face.rotation + 1u, 0u, face.rotation == 0u);
  let back = rotation(other.rotation);
  other.area = back * other.area;
  other.span = back * other.span;
  other.offset = back * other.offset;
#endif
  return other;
}

// A face as the cell on one side of it sees it.
fn seenFrom(side: u32, record: mat3x4f) -> Face {
  var face = unpackFace(record);
  if ((side & 1u) == 1u) {
    face = reversed(face);
  }
  return face;
}

fn otherCell(side: u32, cells: vec2u) -> u32 {
  return select(cells.y, cells.x, (side & 1u) == 1u);
}

// A value of the neighbour, in the owner's axes.
fn across(face: Face, value: vec4f) -> vec4f {
#if ROTATED
  return vec4f(rotation(face.rotation) * value.xyz, value.w);
#else
  return value;
#endif
}

fn gradientAcross(face: Face, gradient: mat3x4f) -> mat3x4f {
#if ROTATED
  let lanes = mat3x4f(across(face, gradient[0]), across(face, gradient[1]), across(face, gradient[2]));
  return lanes * transpose(rotation(face.rotation));
#else
  return gradient;
#endif
}

fn outerProduct(value: vec4f, direction: vec3f) -> mat3x4f {
  return mat3x4f(value * direction.x, value * direction.y, value * direction.z);
}

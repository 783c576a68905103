// A cell's row of the coupled matrix: the derivative of its face terms, with upwind convection,
// the flux frozen, and every part that needs a gradient left to the outer iteration.

fn coupling(momentum: f32, area: vec3f, pressure: f32) -> mat4x4f {
  return mat4x4f(
    vec4f(momentum, 0.0, 0.0, area.x),
    vec4f(0.0, momentum, 0.0, area.y),
    vec4f(0.0, 0.0, momentum, area.z),
    vec4f(area, pressure),
  );
}

// factors: normal and tangential momentum, and the shares of pressure and of flux that are held.
fn boundaryBlock(face: Face, factors: vec4f, pressure: f32) -> mat4x4f {
  let normal = face.area / max(length(face.area), 1e-30);
  let extra = outerProduct(vec4f((factors.x - factors.y) * normal, 0.0), normal);
  let divergence = -factors.w * face.area;
  return mat4x4f(
    extra[0] + vec4f(factors.y, 0.0, 0.0, divergence.x),
    extra[1] + vec4f(0.0, factors.y, 0.0, divergence.y),
    extra[2] + vec4f(0.0, 0.0, factors.y, divergence.z),
    vec4f(-factors.z * face.area, pressure),
  );
}

// A link to the cell's own image is part of the diagonal: link * (rotation - identity).
fn imageBlock(face: Face, link: mat4x4f) -> mat4x4f {
  let turn = rotation(face.rotation);
  return link * mat4x4f(
    vec4f(turn[0] - vec3f(1.0, 0.0, 0.0), 0.0),
    vec4f(turn[1] - vec3f(0.0, 1.0, 0.0), 0.0),
    vec4f(turn[2] - vec3f(0.0, 0.0, 1.0), 0.0),
    vec4f(),
  );
}

fn run(cell: u32) {
  let range = sideRanges[cell];
  var slot = range.x;
  var netOutflow = 0.0;
  for (; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    if (side >= 2u * params.linkingFaces) {
      break;
    }
    let face = seenFrom(side, faces[side >> 1u]);
    let terms = faceTerms[3u * (side >> 1u) + 2u];
    let outflow = select(terms.y, -terms.y, (side & 1u) == 1u);
    netOutflow += outflow;
    let momentum = min(outflow, 0.0) - terms.x;
    let area = face.weight * face.area;
#if PLANAR
    links[slot] = vec4f(area.xy, -terms.z, momentum);
#else
    links[slot] = vec4f(area, momentum);
    linkTails[slot] = -terms.z;
#endif
  }

  var rowSum = mat4x4f();
  for (; slot < range.y; slot += STRIDE) {
    let side = sides[slot];
    let index = side >> 1u;
    let face = seenFrom(side, faces[index]);
    let terms = faceTerms[3u * index + 2u];
    if (index >= params.internalFaces) {
      netOutflow += terms.y;
      rowSum += boundaryBlock(face, faceTerms[3u * index + 1u], terms.z);
    } else {
      rowSum += imageBlock(face, coupling(-terms.x, face.weight * face.area, 0.0));
    }
  }
  // Until continuity holds, a cell may lose more than it gains. Counting its outflow keeps its
  // diagonal as large as Rhie-Chow assumes it to be, which the smoother needs.
  rowSums[cell] = rowSum + coupling(max(netOutflow, 0.0), vec3f(), 0.0);
}

// Boundary faces, from the one mixed form of src/physics/flow/problem.ts. A face's record holds its
// values, its gradients, and its fractions (normal, tangential, pressure) for inflow and outflow.
//
// VALUES writes the face's value behind the cell values, for the gradients to use. Otherwise the
// kernel writes the face's terms, with the factors of its implicit block in the unused second group.

struct Condition {
  // The cell's value, carried along the face to lie under its centre, and the step from there.
  inner: vec4f,
  change: vec4f,
  fractions: vec3f,
  // The share of the dynamic pressure that entering fluid takes from a total pressure.
  dynamic: f32,
  options: u32,
}

// Over a narrow range of angles the condition passes from one kind to the other, not at once: a
// residual with a jump in it need not have a zero.
fn inflowShare(cosine: f32, byAngle: bool) -> f32 {
  return select(saturate(-cosine / GRAZING), 0.5 - 0.5 * cosine, byAngle);
}

fn evaluate(record: mat4x4f, inner: vec4f, normal: vec3f, distance: f32) -> Condition {
  let options = u32(record[3].w);
  let guide = select(record[0].xyz, inner.xyz, dot(inner.xyz, inner.xyz) > 1e-24);
  let cosine = dot(guide, normal) / max(length(guide), 1e-12);
  let velocityShare = inflowShare(cosine, (options & VELOCITY_BY_ANGLE) != 0u);
  let pressureShare = inflowShare(cosine, (options & PRESSURE_BY_ANGLE) != 0u);
  let shares = vec3f(velocityShare, velocityShare, pressureShare);
  let fractions = record[3].xyz + shares * (record[2].xyz - record[3].xyz);

  let free = record[1] * distance;
  let pull = record[0] - inner - free;
  let normalPull = dot(pull.xyz, normal) * normal;
  let velocity = free.xyz + fractions.y * pull.xyz + (fractions.x - fractions.y) * normalPull;

  let dynamic = select(0.0, pressureShare, (options & TOTAL_PRESSURE) != 0u);
  let onFace = inner.xyz + velocity;
  let pressure = free.w + fractions.z * (pull.w - 0.5 * dynamic * dot(onFace, onFace));
  return Condition(inner, vec4f(velocity, pressure), fractions, dynamic, options);
}

fn run(boundaryFace: u32) {
  let index = params.firstFace + boundaryFace;
  let cells = faceCells[index];
  let face = unpackFace(faces[index]);
  let size = max(length(face.area), 1e-30);
  let normal = face.area / size;
  let distance = size / max(face.conductance, 1e-30);

  let own = state[cells.x];
  let gradient = gradients[cells.x];
  let sideways = face.offset - dot(face.offset, normal) * normal;
  let shift = select(vec4f(), gradient * sideways, params.skew != 0u);
  let condition = evaluate(conditions[boundaryFace], own + shift, normal, distance);
  let change = shift + condition.change;
  let fractions = condition.fractions;
  let conductance = params.viscosity * face.conductance;

#if VALUES
  state[cells.y] = own + change;
  rates[cells.y] = conductance * fractions.y;
#else
  // A free flux follows the cell's velocity and not the face's, as far as pressure is held.
  let faceShare = select(1.0, 1.0 - fractions.z, (condition.options & FREE_FLUX) != 0u);
  let heldFlux = faceShare * fractions.x;
  let response = min(fractions.z, 1.0 - heldFlux) / (rates[cells.x] + params.inertia);
  var drive = (gradient * face.area).w - face.conductance * condition.change.w;
#if TRANSIENT
  drive += params.inertia * anchors[index];
#endif
  let defect = response * drive;
  let excess = dot((shift + faceShare * condition.change).xyz, face.area) + defect;
  let flux = dot(own.xyz, face.area) + excess;

  let normalViscosity = select(1.0, 0.0, (condition.options & SHEAR_ONLY) != 0u);
  let normalChange = dot(condition.change.xyz, normal) * normal;
  let viscous = conductance * (condition.change.xyz - (1.0 - normalViscosity) * normalChange);
  let momentum = flux * change.xyz - viscous + change.w * face.area;

  let inflow = max(-flux, 0.0);
  let pressureCoefficient = response * face.conductance * fractions.z;
  let dynamic = condition.dynamic * fractions.z * (1.0 - fractions.x) * inflow;
  faceTerms[3u * index] = -vec4f(momentum, excess);
  faceTerms[3u * index + 1u] = vec4f(
    (normalViscosity * conductance + inflow) * fractions.x + dynamic,
    (conductance + inflow) * fractions.y,
    fractions.z,
    heldFlux + response * face.conductance * (dynamic / size) / size,
  );
  faceTerms[3u * index + 2u] = vec4f(conductance, flux, pressureCoefficient, defect);
#endif
}

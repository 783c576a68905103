// Mass and momentum through an internal face, each written as a difference from the cell's own value.
//
//   flux     = u_f . S + defect
//   defect   = D (inertia * anchor - conductance * (p_N - p_P - grad(p)_f . d))      (Rhie-Chow)
//   1 / D    = 1 / (1 / rate)_f + inertia
//   momentum = flux (u_convected - u_P) - nu grad(u)_f . S + (p_f - p_P) S
//
// The defect relaxes in time as the velocity does, so a steady state knows nothing of the time step.

fn run(index: u32) {
  let cells = faceCells[index];
  let face = unpackFace(faces[index]);
  let own = state[cells.x];
  let jump = across(face, state[cells.y]) - own;
  let ownGradient = gradients[cells.x];
  let otherGradient = gradientAcross(face, gradients[cells.y]);
  let gradient = ownGradient + face.weight * (otherGradient - ownGradient);

  var linear = face.weight * jump;
#if SKEW
  linear += gradient * (face.offset - face.weight * face.span);
#endif

  let steadyResponse = mix(1.0 / rates[cells.x], 1.0 / rates[cells.y], face.weight);
  let response = 1.0 / (1.0 / steadyResponse + params.inertia);
  var drive = face.conductance * ((gradient * face.span).w - jump.w);
#if TRANSIENT
  drive += params.inertia * anchors[index];
#endif
  let defect = response * drive;
  let excess = dot(linear.xyz, face.area) + defect;
  let flux = dot(own.xyz, face.area) + excess;

  var upwind = Upwind(own, ownGradient, jump, face.span, linear, face.offset);
  var start = vec4f();
  if (flux < 0.0) {
    upwind = Upwind(own + jump, otherGradient, -jump, -face.span, linear - jump, face.offset - face.span);
    start = jump;
  }
#if OWN_GRADIENT
  let stored = convectionGradients[select(cells.x, cells.y, flux < 0.0)];
  upwind.gradient = stored;
  if (flux < 0.0) {
    upwind.gradient = gradientAcross(face, stored);
  }
#endif
  // A cell and its own image have no upwind side.
  let convected = select(start + params.blend * convectedChange(upwind), linear, cells.x == cells.y);

  let direct = face.conductance * jump.xyz;
  let oblique = (gradient * (face.area - face.conductance * face.span)).xyz;
  let limiter = limitedCorrection(length(oblique), length(direct), params.correctionLimit);
  let viscous = params.viscosity * (direct + limiter * oblique);

  let momentum = flux * convected.xyz - viscous + linear.w * face.area;
  let seenByOther = momentum - flux * jump.xyz - jump.w * face.area;
  faceTerms[3u * index] = -vec4f(momentum, excess);
  faceTerms[3u * index + 1u] = across(reversed(face), vec4f(seenByOther, excess - dot(jump.xyz, face.area)));
  faceTerms[3u * index + 2u] = vec4f(
    params.viscosity * face.conductance, flux, response * face.conductance, defect,
  );
}

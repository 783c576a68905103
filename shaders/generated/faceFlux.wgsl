// Kernel "faceFlux", generated from formulas.
//
// mobility = (volume / a_P)_f
// drive = conductance * (span . grad(p)_f - jump of p)
// rhieChowFlux = mobility * drive
// excessFlux = (U_f - U) . area + rhieChowFlux
// volumeFlux = U . area + excessFlux, out of the cell and relative to the face

const WORKGROUP_SIZE = 128u;

struct Params {
  launchCount: u32,
  UxStart: u32,
  ownerStart: u32,
  areaXStart: u32,
  UyStart: u32,
  areaYStart: u32,
  UzStart: u32,
  areaZStart: u32,
  weightStart: u32,
  neighbourStart: u32,
  momentumDiagonalStart: u32,
  inversePseudoStep: f32,
  conductanceStart: u32,
  spanXStart: u32,
  gradPxStart: u32,
  spanYStart: u32,
  gradPyStart: u32,
  spanZStart: u32,
  gradPzStart: u32,
  pStart: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<uniform> skipFlag: vec4f;
@group(0) @binding(1) var<storage, read> fields: array<f32>;
@group(0) @binding(2) var<storage, read> indices: array<u32>;
@group(0) @binding(3) var<storage, read_write> fluxes: array<f32>;

fn run(face: u32) {
  let owner = indices[params.ownerStart + face];
  let Ux = fields[params.UxStart + owner];
  let areaX = fields[params.areaXStart + face];
  let Uy = fields[params.UyStart + owner];
  let areaY = fields[params.areaYStart + face];
  let Uz = fields[params.UzStart + owner];
  let areaZ = fields[params.areaZStart + face];
  let weight = fields[params.weightStart + face];
  let neighbour = indices[params.neighbourStart + face];
  let UxNeighbour = fields[params.UxStart + neighbour];
  let UxJump = UxNeighbour - Ux;
  let UxToFace = weight * UxJump;
  let UyNeighbour = fields[params.UyStart + neighbour];
  let UyJump = UyNeighbour - Uy;
  let UyToFace = weight * UyJump;
  let UzNeighbour = fields[params.UzStart + neighbour];
  let UzJump = UzNeighbour - Uz;
  let UzToFace = weight * UzJump;
  let momentumDiagonal = fields[params.momentumDiagonalStart + owner];
  let t1 = 1.0 / momentumDiagonal;
  let momentumDiagonalNeighbour = fields[params.momentumDiagonalStart + neighbour];
  let t2 = 1.0 / (t1 + weight * (1.0 / momentumDiagonalNeighbour - t1));
  let mobility = 1.0 / (t2 + params.inversePseudoStep);
  let conductance = fields[params.conductanceStart + face];
  let spanX = fields[params.spanXStart + face];
  let gradPx = fields[params.gradPxStart + owner];
  let gradPxNeighbour = fields[params.gradPxStart + neighbour];
  let gradPxJump = gradPxNeighbour - gradPx;
  let gradPxFace = gradPx + weight * gradPxJump;
  let spanY = fields[params.spanYStart + face];
  let gradPy = fields[params.gradPyStart + owner];
  let gradPyNeighbour = fields[params.gradPyStart + neighbour];
  let gradPyJump = gradPyNeighbour - gradPy;
  let gradPyFace = gradPy + weight * gradPyJump;
  let spanZ = fields[params.spanZStart + face];
  let gradPz = fields[params.gradPzStart + owner];
  let gradPzNeighbour = fields[params.gradPzStart + neighbour];
  let gradPzJump = gradPzNeighbour - gradPz;
  let gradPzFace = gradPz + weight * gradPzJump;
  let pNeighbour = fields[params.pStart + neighbour];
  let p = fields[params.pStart + owner];
  let pJump = pNeighbour - p;
  let t3 = spanX * gradPxFace + spanY * gradPyFace + spanZ * gradPzFace - pJump;
  let drive = conductance * t3;
  let rhieChowFlux = mobility * drive;
  let excessFlux = UxToFace * areaX + UyToFace * areaY + UzToFace * areaZ + rhieChowFlux;
  let volumeFlux = Ux * areaX + Uy * areaY + Uz * areaZ + excessFlux;

  fluxes[face] = volumeFlux;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * 65535u + id.x;
  let index = group * WORKGROUP_SIZE + lane;
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(index);
  }
}

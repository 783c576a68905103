// Kernel "faceFlux boundary", generated from formulas.
//
// excessFlux = (U_f - U) . area + rhieChowFlux
// volumeFlux = U . area + excessFlux, out of the cell and relative to the face

const WORKGROUP_SIZE = 128u;

struct Params {
  launchCount: u32,
  constant: u32,
  UxStart: u32,
  ownerStart: u32,
  areaXStart: u32,
  UyStart: u32,
  areaYStart: u32,
  UzStart: u32,
  areaZStart: u32,
  UPatchXStart: u32,
  UPatchYStart: u32,
  UPatchZStart: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<uniform> skipFlag: vec4f;
@group(0) @binding(1) var<storage, read> fields: array<f32>;
@group(0) @binding(2) var<storage, read> indices: array<u32>;
@group(0) @binding(3) var<storage, read_write> fluxes: array<f32>;

fn run(boundaryFace: u32) {
  let t1 = boundaryFace + params.constant;
  let owner = indices[params.ownerStart + t1];
  let Ux = fields[params.UxStart + owner];
  let areaX = fields[params.areaXStart + t1];
  let Uy = fields[params.UyStart + owner];
  let areaY = fields[params.areaYStart + t1];
  let Uz = fields[params.UzStart + owner];
  let areaZ = fields[params.areaZStart + t1];
  let UPatchX = fields[params.UPatchXStart + boundaryFace];
  let UxJump = UPatchX - Ux;
  let UPatchY = fields[params.UPatchYStart + boundaryFace];
  let UyJump = UPatchY - Uy;
  let UPatchZ = fields[params.UPatchZStart + boundaryFace];
  let UzJump = UPatchZ - Uz;
  let excessFlux = UxJump * areaX + UyJump * areaY + UzJump * areaZ;
  let volumeFlux = Ux * areaX + Uy * areaY + Uz * areaZ + excessFlux;

  fluxes[t1] = volumeFlux;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * 65535u + id.x;
  let index = group * WORKGROUP_SIZE + lane;
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(index);
  }
}

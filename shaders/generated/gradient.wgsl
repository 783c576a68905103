// Kernel "gradient", generated from formulas.
//
// weightedArea = weight * area
// momentumDiagonal = a_P / volume, of convection, viscosity and resistance
// Green-Gauss: gradP = (sum over faces of weightedArea * (jump of p)) / volume
// Green-Gauss: gradU = (sum over faces of weightedArea * (jump of U)) / volume

const WORKGROUP_SIZE = 128u;

struct Params {
  launchCount: u32,
  dTractionX_dUxNeighbourConstant: f32,
  conductanceStart: u32,
  sideStart: u32,
  UxStart: u32,
  weightStart: u32,
  areaXStart: u32,
  UyStart: u32,
  areaYStart: u32,
  UzStart: u32,
  areaZStart: u32,
  pStart: u32,
  rangesStart: u32,
  boundaryEndStart: u32,
  UPatchXStart: u32,
  boundaryFaceConstant: u32,
  UPatchYStart: u32,
  UPatchZStart: u32,
  momentumDiagonalStart: u32,
  volumeStart: u32,
  momentumDiagonalConstant: f32,
  gradPxStart: u32,
  gradPyStart: u32,
  gradPzStart: u32,
  gradUxxStart: u32,
  gradUxyStart: u32,
  gradUxzStart: u32,
  gradUyxStart: u32,
  gradUyyStart: u32,
  gradUyzStart: u32,
  gradUzxStart: u32,
  gradUzyStart: u32,
  gradUzzStart: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<uniform> skipFlag: vec4f;
@group(0) @binding(1) var<storage, read_write> fields: array<f32>;
@group(0) @binding(2) var<storage, read> columns: array<u32>;
@group(0) @binding(3) var<storage, read> indices: array<u32>;

fn run(cell: u32) {
  let Ux = fields[params.UxStart + cell];
  let Uy = fields[params.UyStart + cell];
  let Uz = fields[params.UzStart + cell];
  let p = fields[params.pStart + cell];

  // Over the links.
  let t1 = params.rangesStart + 2u * cell;
  let firstSlot = columns[t1];
  let endSlot = columns[t1 + 1u];
  var momentumDiagonalOverLinks = 0.0;
  var gradPxOverLinks = 0.0;
  var gradPyOverLinks = 0.0;
  var gradPzOverLinks = 0.0;
  var gradUxxOverLinks = 0.0;
  var gradUxyOverLinks = 0.0;
  var gradUxzOverLinks = 0.0;
  var gradUyxOverLinks = 0.0;
  var gradUyyOverLinks = 0.0;
  var gradUyzOverLinks = 0.0;
  var gradUzxOverLinks = 0.0;
  var gradUzyOverLinks = 0.0;
  var gradUzzOverLinks = 0.0;
  for (var slot = firstSlot; slot < endSlot; slot += 32u) {
    let side = indices[params.sideStart + slot];
    let face = side >> 1u;
    let conductance = fields[params.conductanceStart + face];
    let dTractionX_dUxNeighbour = params.dTractionX_dUxNeighbourConstant * conductance;
    let reversed = f32(side & 1u);
    let orientation = 1.0 - 2.0 * reversed;
    let weightOwner = fields[params.weightStart + face];
    let weight = reversed + orientation * weightOwner;
    let neighbour = columns[slot];
    let UxNeighbour = fields[params.UxStart + neighbour];
    let UxJump = UxNeighbour - Ux;
    let UxToFace = weight * UxJump;
    let UxFace = Ux + UxToFace;
    let areaXOwner = fields[params.areaXStart + face];
    let areaX = orientation * areaXOwner;
    let UyNeighbour = fields[params.UyStart + neighbour];
    let UyJump = UyNeighbour - Uy;
    let UyToFace = weight * UyJump;
    let UyFace = Uy + UyToFace;
    let areaYOwner = fields[params.areaYStart + face];
    let areaY = orientation * areaYOwner;
    let UzNeighbour = fields[params.UzStart + neighbour];
    let UzJump = UzNeighbour - Uz;
    let UzToFace = weight * UzJump;
    let UzFace = Uz + UzToFace;
    let areaZOwner = fields[params.areaZStart + face];
    let areaZ = orientation * areaZOwner;
    let t2 = 0.5 * abs(UxFace * areaX + UyFace * areaY + UzFace * areaZ);
    momentumDiagonalOverLinks += dTractionX_dUxNeighbour + t2;
    let weightedAreaX = areaX * weight;
    let pNeighbour = fields[params.pStart + neighbour];
    let pJump = pNeighbour - p;
    gradPxOverLinks += weightedAreaX * pJump;
    let weightedAreaY = areaY * weight;
    gradPyOverLinks += weightedAreaY * pJump;
    let weightedAreaZ = areaZ * weight;
    gradPzOverLinks += weightedAreaZ * pJump;
    gradUxxOverLinks += weightedAreaX * UxJump;
    gradUxyOverLinks += weightedAreaX * UyJump;
    gradUxzOverLinks += weightedAreaX * UzJump;
    gradUyxOverLinks += weightedAreaY * UxJump;
    gradUyyOverLinks += weightedAreaY * UyJump;
    gradUyzOverLinks += weightedAreaY * UzJump;
    gradUzxOverLinks += weightedAreaZ * UxJump;
    gradUzyOverLinks += weightedAreaZ * UyJump;
    gradUzzOverLinks += weightedAreaZ * UzJump;
  }

  // Over the boundary faces.
  let boundaryEnd = indices[params.boundaryEndStart + cell];
  var momentumDiagonalOverBoundaryFaces = 0.0;
  var gradUxxOverBoundaryFaces = 0.0;
  var gradUxyOverBoundaryFaces = 0.0;
  var gradUxzOverBoundaryFaces = 0.0;
  var gradUyxOverBoundaryFaces = 0.0;
  var gradUyyOverBoundaryFaces = 0.0;
  var gradUyzOverBoundaryFaces = 0.0;
  var gradUzxOverBoundaryFaces = 0.0;
  var gradUzyOverBoundaryFaces = 0.0;
  var gradUzzOverBoundaryFaces = 0.0;
  if (endSlot < boundaryEnd) {
    for (var slot = endSlot; slot < boundaryEnd; slot += 32u) {
      let side = indices[params.sideStart + slot];
      let face = side >> 1u;
      let conductance = fields[params.conductanceStart + face];
      let boundaryFace = face - params.boundaryFaceConstant;
      let UPatchX = fields[params.UPatchXStart + boundaryFace];
      let UxJump = UPatchX - Ux;
      let UxBoundary = Ux + UxJump;
      let areaX = fields[params.areaXStart + face];
      let UPatchY = fields[params.UPatchYStart + boundaryFace];
      let UyJump = UPatchY - Uy;
      let UyBoundary = Uy + UyJump;
      let areaY = fields[params.areaYStart + face];
      let UPatchZ = fields[params.UPatchZStart + boundaryFace];
      let UzJump = UPatchZ - Uz;
      let UzBoundary = Uz + UzJump;
      let areaZ = fields[params.areaZStart + face];
      let t3 = 0.5 * abs(UxBoundary * areaX + UyBoundary * areaY + UzBoundary * areaZ);
      momentumDiagonalOverBoundaryFaces += params.dTractionX_dUxNeighbourConstant * conductance + t3;
      gradUxxOverBoundaryFaces += UxJump * areaX;
      gradUxyOverBoundaryFaces += areaX * UyJump;
      gradUxzOverBoundaryFaces += areaX * UzJump;
      gradUyxOverBoundaryFaces += areaY * UxJump;
      gradUyyOverBoundaryFaces += UyJump * areaY;
      gradUyzOverBoundaryFaces += areaY * UzJump;
      gradUzxOverBoundaryFaces += areaZ * UxJump;
      gradUzyOverBoundaryFaces += areaZ * UyJump;
      gradUzzOverBoundaryFaces += UzJump * areaZ;
    }
  }

  let volume = fields[params.volumeStart + cell];
  let t4 = (momentumDiagonalOverLinks + momentumDiagonalOverBoundaryFaces) / volume;
  let momentumDiagonal = max(t4, params.momentumDiagonalConstant);
  let inverseVolume = 1.0 / volume;
  let gradPx = gradPxOverLinks * inverseVolume;
  let gradPy = gradPyOverLinks * inverseVolume;
  let gradPz = gradPzOverLinks * inverseVolume;
  let gradUxx = (gradUxxOverLinks + gradUxxOverBoundaryFaces) * inverseVolume;
  let gradUxy = (gradUxyOverLinks + gradUxyOverBoundaryFaces) * inverseVolume;
  let gradUxz = (gradUxzOverLinks + gradUxzOverBoundaryFaces) * inverseVolume;
  let gradUyx = (gradUyxOverLinks + gradUyxOverBoundaryFaces) * inverseVolume;
  let gradUyy = (gradUyyOverLinks + gradUyyOverBoundaryFaces) * inverseVolume;
  let gradUyz = (gradUyzOverLinks + gradUyzOverBoundaryFaces) * inverseVolume;
  let gradUzx = (gradUzxOverLinks + gradUzxOverBoundaryFaces) * inverseVolume;
  let gradUzy = (gradUzyOverLinks + gradUzyOverBoundaryFaces) * inverseVolume;
  let gradUzz = (gradUzzOverLinks + gradUzzOverBoundaryFaces) * inverseVolume;

  fields[params.momentumDiagonalStart + cell] = momentumDiagonal;
  fields[params.gradPxStart + cell] = gradPx;
  fields[params.gradPyStart + cell] = gradPy;
  fields[params.gradPzStart + cell] = gradPz;
  fields[params.gradUxxStart + cell] = gradUxx;
  fields[params.gradUxyStart + cell] = gradUxy;
  fields[params.gradUxzStart + cell] = gradUxz;
  fields[params.gradUyxStart + cell] = gradUyx;
  fields[params.gradUyyStart + cell] = gradUyy;
  fields[params.gradUyzStart + cell] = gradUyz;
  fields[params.gradUzxStart + cell] = gradUzx;
  fields[params.gradUzyStart + cell] = gradUzy;
  fields[params.gradUzzStart + cell] = gradUzz;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * 65535u + id.x;
  let index = group * WORKGROUP_SIZE + lane;
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(index);
  }
}

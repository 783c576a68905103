// Kernel "assemble U-p", generated from formulas.
//
// mobility = (volume / a_P)_f
// drive = conductance * (span . grad(p)_f - jump of p)
// rhieChowFlux = mobility * drive
// excessFlux = (U_f - U) . area + rhieChowFlux
// volumeFlux = U . area + excessFlux, out of the cell and relative to the face
// traction = viscosity * |area| * normal gradient of U
// momentumFlux = mass flux * (U_f - U) + (p_f - p) * area - traction; upwind in the Jacobian
// weightedArea = weight * area
//
// residual = volume * source - sum over faces of flux, for each unknown. Pressure's is continuity.
// The Jacobian A of -residual is stored in differences, each distinct entry once:
//   (A x)_cell = rowSums * x_cell + sum over links of links * (x_neighbour - x_cell)
// dFlux_dxNeighbour goes into links. dFlux_dx, with x changed on both sides alike, goes into rowSums.

const WORKGROUP_SIZE = 128u;

struct Params {
  launchCount: u32,
  UxStart: u32,
  sideStart: u32,
  areaXStart: u32,
  UyStart: u32,
  areaYStart: u32,
  UzStart: u32,
  areaZStart: u32,
  weightStart: u32,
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
  schemeBlend: f32,
  offsetXStart: u32,
  gradUxxStart: u32,
  offsetYStart: u32,
  gradUyxStart: u32,
  offsetZStart: u32,
  gradUzxStart: u32,
  tractionConstant: f32,
  gradUxyStart: u32,
  gradUyyStart: u32,
  gradUzyStart: u32,
  gradUxzStart: u32,
  gradUyzStart: u32,
  gradUzzStart: u32,
  newtonShare: f32,
  rangesStart: u32,
  boundaryEndStart: u32,
  UPatchXStart: u32,
  boundaryFaceConstant: u32,
  UPatchYStart: u32,
  UPatchZStart: u32,
  volumeStart: u32,
  inverseLocalCourant: f32,
  cellRateStart: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<uniform> skipFlag: vec4f;
@group(0) @binding(1) var<storage, read> fields: array<f32>;
@group(0) @binding(2) var<storage, read> columns: array<u32>;
@group(0) @binding(3) var<storage, read> indices: array<u32>;
@group(0) @binding(4) var<storage, read_write> links: array<f32>;
@group(0) @binding(5) var<storage, read_write> rowSums: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> residual: array<vec4f>;

fn run(cell: u32) {
  let Ux = fields[params.UxStart + cell];
  let Uy = fields[params.UyStart + cell];
  let Uz = fields[params.UzStart + cell];
  let momentumDiagonal = fields[params.momentumDiagonalStart + cell];
  let t1 = 1.0 / momentumDiagonal;
  let gradPx = fields[params.gradPxStart + cell];
  let gradPy = fields[params.gradPyStart + cell];
  let gradPz = fields[params.gradPzStart + cell];
  let p = fields[params.pStart + cell];
  let gradUxx = fields[params.gradUxxStart + cell];
  let gradUyx = fields[params.gradUyxStart + cell];
  let gradUzx = fields[params.gradUzxStart + cell];
  let gradUxy = fields[params.gradUxyStart + cell];
  let gradUyy = fields[params.gradUyyStart + cell];
  let gradUzy = fields[params.gradUzyStart + cell];
  let gradUxz = fields[params.gradUxzStart + cell];
  let gradUyz = fields[params.gradUyzStart + cell];
  let gradUzz = fields[params.gradUzzStart + cell];
  let t2 = params.tractionConstant * (params.newtonShare * params.schemeBlend);

  // Over the links.
  let t3 = params.rangesStart + 2u * cell;
  let firstSlot = columns[t3];
  let endSlot = columns[t3 + 1u];
  var volumeFluxOverLinks = 0.0;
  var momentumFluxXOverLinks = 0.0;
  var momentumFluxYOverLinks = 0.0;
  var momentumFluxZOverLinks = 0.0;
  var excessFluxOverLinks = 0.0;
  for (var slot = firstSlot; slot < endSlot; slot += 32u) {
    let side = indices[params.sideStart + slot];
    let reversed = f32(side & 1u);
    let orientation = 1.0 - 2.0 * reversed;
    let face = side >> 1u;
    let areaXOwner = fields[params.areaXStart + face];
    let areaX = orientation * areaXOwner;
    let areaYOwner = fields[params.areaYStart + face];
    let areaY = orientation * areaYOwner;
    let areaZOwner = fields[params.areaZStart + face];
    let areaZ = orientation * areaZOwner;
    let weightOwner = fields[params.weightStart + face];
    let weight = reversed + orientation * weightOwner;
    let neighbour = columns[slot];
    let UxNeighbour = fields[params.UxStart + neighbour];
    let UxJump = UxNeighbour - Ux;
    let UxToFace = weight * UxJump;
    let UyNeighbour = fields[params.UyStart + neighbour];
    let UyJump = UyNeighbour - Uy;
    let UyToFace = weight * UyJump;
    let UzNeighbour = fields[params.UzStart + neighbour];
    let UzJump = UzNeighbour - Uz;
    let UzToFace = weight * UzJump;
    let momentumDiagonalNeighbour = fields[params.momentumDiagonalStart + neighbour];
    let t4 = 1.0 / (t1 + weight * (1.0 / momentumDiagonalNeighbour - t1));
    let mobility = 1.0 / (t4 + params.inversePseudoStep);
    let conductance = fields[params.conductanceStart + face];
    let spanXOwner = fields[params.spanXStart + face];
    let spanX = orientation * spanXOwner;
    let gradPxNeighbour = fields[params.gradPxStart + neighbour];
    let gradPxJump = gradPxNeighbour - gradPx;
    let gradPxFace = gradPx + weight * gradPxJump;
    let spanYOwner = fields[params.spanYStart + face];
    let spanY = orientation * spanYOwner;
    let gradPyNeighbour = fields[params.gradPyStart + neighbour];
    let gradPyJump = gradPyNeighbour - gradPy;
    let gradPyFace = gradPy + weight * gradPyJump;
    let spanZOwner = fields[params.spanZStart + face];
    let spanZ = orientation * spanZOwner;
    let gradPzNeighbour = fields[params.gradPzStart + neighbour];
    let gradPzJump = gradPzNeighbour - gradPz;
    let gradPzFace = gradPz + weight * gradPzJump;
    let pNeighbour = fields[params.pStart + neighbour];
    let pJump = pNeighbour - p;
    let t5 = spanX * gradPxFace + spanY * gradPyFace + spanZ * gradPzFace - pJump;
    let drive = conductance * t5;
    let rhieChowFlux = mobility * drive;
    let excessFlux = UxToFace * areaX + UyToFace * areaY + UzToFace * areaZ + rhieChowFlux;
    let volumeFlux = Ux * areaX + Uy * areaY + Uz * areaZ + excessFlux;
    volumeFluxOverLinks += volumeFlux;
    let entering = volumeFlux < 0.0;
    let UxToUpwind = select(0.0, UxJump, entering);
    let offsetXOwner = fields[params.offsetXStart + face];
    let offsetX = offsetXOwner - reversed * spanXOwner;
    let upwindToFaceX = offsetX - f32(entering) * spanX;
    let gradUxxNeighbour = fields[params.gradUxxStart + neighbour];
    let gradUxxUpwind = select(gradUxx, gradUxxNeighbour, entering);
    let offsetYOwner = fields[params.offsetYStart + face];
    let offsetY = offsetYOwner - reversed * spanYOwner;
    let upwindToFaceY = offsetY - f32(entering) * spanY;
    let gradUyxNeighbour = fields[params.gradUyxStart + neighbour];
    let gradUyxUpwind = select(gradUyx, gradUyxNeighbour, entering);
    let offsetZOwner = fields[params.offsetZStart + face];
    let offsetZ = offsetZOwner - reversed * spanZOwner;
    let upwindToFaceZ = offsetZ - f32(entering) * spanZ;
    let gradUzxNeighbour = fields[params.gradUzxStart + neighbour];
    let gradUzxUpwind = select(gradUzx, gradUzxNeighbour, entering);
    let t6 = upwindToFaceX * gradUxxUpwind + upwindToFaceY * gradUyxUpwind;
    let UxDeferred = params.schemeBlend * (t6 + upwindToFaceZ * gradUzxUpwind);
    let convectionX = volumeFlux * (UxToUpwind + UxDeferred);
    let pToFace = weight * pJump;
    let UxAreaGradient = conductance * UxJump;
    let tractionX = params.tractionConstant * UxAreaGradient;
    let momentumFluxX = convectionX + pToFace * areaX - tractionX;
    momentumFluxXOverLinks += momentumFluxX;
    let UyToUpwind = select(0.0, UyJump, entering);
    let gradUxyNeighbour = fields[params.gradUxyStart + neighbour];
    let gradUxyUpwind = select(gradUxy, gradUxyNeighbour, entering);
    let gradUyyNeighbour = fields[params.gradUyyStart + neighbour];
    let gradUyyUpwind = select(gradUyy, gradUyyNeighbour, entering);
    let gradUzyNeighbour = fields[params.gradUzyStart + neighbour];
    let gradUzyUpwind = select(gradUzy, gradUzyNeighbour, entering);
    let t7 = upwindToFaceX * gradUxyUpwind + upwindToFaceY * gradUyyUpwind;
    let UyDeferred = params.schemeBlend * (t7 + upwindToFaceZ * gradUzyUpwind);
    let convectionY = volumeFlux * (UyToUpwind + UyDeferred);
    let UyAreaGradient = conductance * UyJump;
    let tractionY = params.tractionConstant * UyAreaGradient;
    let momentumFluxY = convectionY + pToFace * areaY - tractionY;
    momentumFluxYOverLinks += momentumFluxY;
    let UzToUpwind = select(0.0, UzJump, entering);
    let gradUxzNeighbour = fields[params.gradUxzStart + neighbour];
    let gradUxzUpwind = select(gradUxz, gradUxzNeighbour, entering);
    let gradUyzNeighbour = fields[params.gradUyzStart + neighbour];
    let gradUyzUpwind = select(gradUyz, gradUyzNeighbour, entering);
    let gradUzzNeighbour = fields[params.gradUzzStart + neighbour];
    let gradUzzUpwind = select(gradUzz, gradUzzNeighbour, entering);
    let t8 = upwindToFaceX * gradUxzUpwind + upwindToFaceY * gradUyzUpwind;
    let UzDeferred = params.schemeBlend * (t8 + upwindToFaceZ * gradUzzUpwind);
    let convectionZ = volumeFlux * (UzToUpwind + UzDeferred);
    let UzAreaGradient = conductance * UzJump;
    let tractionZ = params.tractionConstant * UzAreaGradient;
    let momentumFluxZ = convectionZ + pToFace * areaZ - tractionZ;
    momentumFluxZOverLinks += momentumFluxZ;
    excessFluxOverLinks += excessFlux;
    let t9 = 5u * slot;
    let dUxToUpwind_dUxNeighbour = select(0.0, 1.0, entering);
    let dConvectionX_dUxNeighbour = volumeFlux * dUxToUpwind_dUxNeighbour;
    let dTractionX_dUxNeighbour = params.tractionConstant * conductance;
    let upwindRelief = min(t2 * conductance, 0.5 * abs(volumeFlux));
    let dMomentumFluxX_dUxNeighbour = dConvectionX_dUxNeighbour - dTractionX_dUxNeighbour + upwindRelief;
    let weightedAreaX = areaX * weight;
    let weightedAreaY = areaY * weight;
    let weightedAreaZ = areaZ * weight;
    let dRhieChowFlux_dpNeighbour = -(mobility * conductance);

    links[t9] = dMomentumFluxX_dUxNeighbour;
    links[t9 + 1u] = weightedAreaX;
    links[t9 + 2u] = weightedAreaY;
    links[t9 + 3u] = weightedAreaZ;
    links[t9 + 4u] = dRhieChowFlux_dpNeighbour;
  }

  // Over the boundary faces.
  let boundaryEnd = indices[params.boundaryEndStart + cell];
  var volumeFluxOverBoundaryFaces = 0.0;
  var dMomentumFluxX_dUxOverBoundaryFaces = 0.0;
  var rowSumP_Ux = 0.0;
  var rowSumP_Uy = 0.0;
  var rowSumP_Uz = 0.0;
  var momentumFluxXOverBoundaryFaces = 0.0;
  var momentumFluxYOverBoundaryFaces = 0.0;
  var momentumFluxZOverBoundaryFaces = 0.0;
  var excessFluxOverBoundaryFaces = 0.0;
  if (endSlot < boundaryEnd) {
    for (var slot = endSlot; slot < boundaryEnd; slot += 32u) {
      let side = indices[params.sideStart + slot];
      let face = side >> 1u;
      let areaX = fields[params.areaXStart + face];
      let areaY = fields[params.areaYStart + face];
      let areaZ = fields[params.areaZStart + face];
      let boundaryFace = face - params.boundaryFaceConstant;
      let UPatchX = fields[params.UPatchXStart + boundaryFace];
      let UxJump = UPatchX - Ux;
      let UPatchY = fields[params.UPatchYStart + boundaryFace];
      let UyJump = UPatchY - Uy;
      let UPatchZ = fields[params.UPatchZStart + boundaryFace];
      let UzJump = UPatchZ - Uz;
      let excessFlux = UxJump * areaX + UyJump * areaY + UzJump * areaZ;
      let volumeFlux = Ux * areaX + Uy * areaY + Uz * areaZ + excessFlux;
      volumeFluxOverBoundaryFaces += volumeFlux;
      let entering = volumeFlux < 0.0;
      let dUxToUpwind_dUx = select(0.0, -1.0, entering);
      let dConvectionX_dUx = volumeFlux * dUxToUpwind_dUx;
      let conductance = fields[params.conductanceStart + face];
      let dTractionX_dUx = -(params.tractionConstant * conductance);
      let dMomentumFluxX_dUx = dConvectionX_dUx - dTractionX_dUx;
      dMomentumFluxX_dUxOverBoundaryFaces += dMomentumFluxX_dUx;
      let dExcessFlux_dUx = -areaX;
      rowSumP_Ux += dExcessFlux_dUx;
      let dExcessFlux_dUy = -areaY;
      rowSumP_Uy += dExcessFlux_dUy;
      let dExcessFlux_dUz = -areaZ;
      rowSumP_Uz += dExcessFlux_dUz;
      let convectionX = volumeFlux * UxJump;
      let UxAreaGradient = conductance * UxJump;
      let tractionX = params.tractionConstant * UxAreaGradient;
      let momentumFluxX = convectionX - tractionX;
      momentumFluxXOverBoundaryFaces += momentumFluxX;
      let convectionY = volumeFlux * UyJump;
      let UyAreaGradient = conductance * UyJump;
      let tractionY = params.tractionConstant * UyAreaGradient;
      let momentumFluxY = convectionY - tractionY;
      momentumFluxYOverBoundaryFaces += momentumFluxY;
      let convectionZ = volumeFlux * UzJump;
      let UzAreaGradient = conductance * UzJump;
      let tractionZ = params.tractionConstant * UzAreaGradient;
      let momentumFluxZ = convectionZ - tractionZ;
      momentumFluxZOverBoundaryFaces += momentumFluxZ;
      excessFluxOverBoundaryFaces += excessFlux;
    }
  }

  let t10 = 3u * cell;
  let volume = fields[params.volumeStart + cell];
  let outflowRate = max(volumeFluxOverLinks + volumeFluxOverBoundaryFaces, 0.0) / volume;
  let t11 = volume * (outflowRate + params.newtonShare * gradUxx);
  let cellRate = fields[params.cellRateStart + cell];
  let t12 = params.inverseLocalCourant * cellRate;
  let t13 = select(0.0, t12, params.inverseLocalCourant != 0.0);
  let t14 = volume * (params.inversePseudoStep + t13);
  let rowSumUx_Ux = t11 + dMomentumFluxX_dUxOverBoundaryFaces + t14;
  let rowSumUx_Uy = volume * (params.newtonShare * gradUyx);
  let rowSumUx_Uz = volume * (params.newtonShare * gradUzx);
  let rowSumUy_Ux = volume * (params.newtonShare * gradUxy);
  let t15 = volume * (outflowRate + params.newtonShare * gradUyy);
  let rowSumUy_Uy = t15 + dMomentumFluxX_dUxOverBoundaryFaces + t14;
  let rowSumUy_Uz = volume * (params.newtonShare * gradUzy);
  let rowSumUz_Ux = volume * (params.newtonShare * gradUxz);
  let rowSumUz_Uy = volume * (params.newtonShare * gradUyz);
  let t16 = volume * (outflowRate + params.newtonShare * gradUzz);
  let rowSumUz_Uz = t16 + dMomentumFluxX_dUxOverBoundaryFaces + t14;
  let residualUx = -(momentumFluxXOverLinks + momentumFluxXOverBoundaryFaces);
  let residualUy = -(momentumFluxYOverLinks + momentumFluxYOverBoundaryFaces);
  let residualUz = -(momentumFluxZOverLinks + momentumFluxZOverBoundaryFaces);
  let residualP = -(excessFluxOverLinks + excessFluxOverBoundaryFaces);

  rowSums[t10] = vec4f(rowSumUx_Ux, rowSumUx_Uy, rowSumUx_Uz, rowSumUy_Ux);
  rowSums[t10 + 1u] = vec4f(rowSumUy_Uy, rowSumUy_Uz, rowSumUz_Ux, rowSumUz_Uy);
  rowSums[t10 + 2u] = vec4f(rowSumUz_Uz, rowSumP_Ux, rowSumP_Uy, rowSumP_Uz);
  residual[cell] = vec4f(residualUx, residualUy, residualUz, residualP);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * 65535u + id.x;
  let index = group * WORKGROUP_SIZE + lane;
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(index);
  }
}

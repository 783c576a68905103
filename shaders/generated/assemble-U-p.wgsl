// Kernel "assemble U-p", generated from formulas.
//
// weightedArea = weight * area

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
  momentumRateStart: u32,
  conductanceStart: u32,
  spanXStart: u32,
  gradPxStart: u32,
  spanYStart: u32,
  gradPyStart: u32,
  spanZStart: u32,
  gradPzStart: u32,
  pStart: u32,
  linksConstant: f32,
  parameter: f32,
  parameter2: f32,
  offsetXStart: u32,
  gradUxxStart: u32,
  offsetYStart: u32,
  gradUyxStart: u32,
  offsetZStart: u32,
  gradUzxStart: u32,
  gradUxyStart: u32,
  gradUyyStart: u32,
  gradUzyStart: u32,
  gradUxzStart: u32,
  gradUyzStart: u32,
  gradUzzStart: u32,
  rangesStart: u32,
  boundaryEndStart: u32,
  planeStart: u32,
  boundaryFaceConstant: u32,
  planeStart2: u32,
  planeStart3: u32,
  volumeStart: u32,
  parameter3: f32,
  parameter4: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<uniform> skipFlag: vec4f;
@group(0) @binding(1) var<storage, read> fields: array<f32>;
@group(0) @binding(2) var<storage, read> columns: array<u32>;
@group(0) @binding(3) var<storage, read> indices: array<u32>;
@group(0) @binding(4) var<storage, read_write> links: array<f32>;
@group(0) @binding(5) var<storage, read_write> rowSums: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> result: array<vec4f>;

fn run(cell: u32) {
  let Ux = fields[params.UxStart + cell];
  let Uy = fields[params.UyStart + cell];
  let Uz = fields[params.UzStart + cell];
  let momentumRate = fields[params.momentumRateStart + cell];
  let t1 = 1.0 / momentumRate;
  let gradPx = fields[params.gradPxStart + cell];
  let gradPy = fields[params.gradPyStart + cell];
  let gradPz = fields[params.gradPzStart + cell];
  let p = fields[params.pStart + cell];
  let t2 = params.linksConstant * (params.parameter * params.parameter2);
  let gradUxx = fields[params.gradUxxStart + cell];
  let gradUyx = fields[params.gradUyxStart + cell];
  let gradUzx = fields[params.gradUzxStart + cell];
  let gradUxy = fields[params.gradUxyStart + cell];
  let gradUyy = fields[params.gradUyyStart + cell];
  let gradUzy = fields[params.gradUzyStart + cell];
  let gradUxz = fields[params.gradUxzStart + cell];
  let gradUyz = fields[params.gradUyzStart + cell];
  let gradUzz = fields[params.gradUzzStart + cell];

  // Over the links.
  let t3 = params.rangesStart + 2u * cell;
  let firstSlot = columns[t3];
  let endSlot = columns[t3 + 1u];
  var rowSumsOverLinks = 0.0;
  var rowSumsOverLinks_2 = 0.0;
  var sumOverLinks = 0.0;
  var sumOverLinks_2 = 0.0;
  var sumOverLinks_3 = 0.0;
  var sumOverLinks_4 = 0.0;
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
    let momentumRateNeighbour = fields[params.momentumRateStart + neighbour];
    let t4 = 1.0 / (1.0 / (t1 + weight * (1.0 / momentumRateNeighbour - t1)));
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
    let t6 = UxToFace * areaX + UyToFace * areaY + UzToFace * areaZ;
    let t7 = t6 + t4 * (conductance * t5);
    let t8 = Ux * areaX + Uy * areaY + Uz * areaZ + t7;
    rowSumsOverLinks += t8;
    let entering = t8 < 0.0;
    let dUxToUpwind_dUxNeighbour = select(0.0, 1.0, entering);
    let t9 = t8 * dUxToUpwind_dUxNeighbour - params.linksConstant * conductance;
    let t10 = t9 + min(t2 * conductance, 0.5 * abs(t8));
    rowSumsOverLinks_2 += t10;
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
    let t11 = upwindToFaceX * gradUxxUpwind + upwindToFaceY * gradUyxUpwind;
    let UxDeferred = params.parameter2 * (t11 + upwindToFaceZ * gradUzxUpwind);
    let t12 = weight * pJump;
    let UxAreaGradient = conductance * UxJump;
    let t13 = t8 * (UxToUpwind + UxDeferred) + t12 * areaX;
    sumOverLinks += t13 - params.linksConstant * UxAreaGradient;
    let UyToUpwind = select(0.0, UyJump, entering);
    let gradUxyNeighbour = fields[params.gradUxyStart + neighbour];
    let gradUxyUpwind = select(gradUxy, gradUxyNeighbour, entering);
    let gradUyyNeighbour = fields[params.gradUyyStart + neighbour];
    let gradUyyUpwind = select(gradUyy, gradUyyNeighbour, entering);
    let gradUzyNeighbour = fields[params.gradUzyStart + neighbour];
    let gradUzyUpwind = select(gradUzy, gradUzyNeighbour, entering);
    let t14 = upwindToFaceX * gradUxyUpwind + upwindToFaceY * gradUyyUpwind;
    let UyDeferred = params.parameter2 * (t14 + upwindToFaceZ * gradUzyUpwind);
    let UyAreaGradient = conductance * UyJump;
    let t15 = t8 * (UyToUpwind + UyDeferred) + t12 * areaY;
    sumOverLinks_2 += t15 - params.linksConstant * UyAreaGradient;
    let UzToUpwind = select(0.0, UzJump, entering);
    let gradUxzNeighbour = fields[params.gradUxzStart + neighbour];
    let gradUxzUpwind = select(gradUxz, gradUxzNeighbour, entering);
    let gradUyzNeighbour = fields[params.gradUyzStart + neighbour];
    let gradUyzUpwind = select(gradUyz, gradUyzNeighbour, entering);
    let gradUzzNeighbour = fields[params.gradUzzStart + neighbour];
    let gradUzzUpwind = select(gradUzz, gradUzzNeighbour, entering);
    let t16 = upwindToFaceX * gradUxzUpwind + upwindToFaceY * gradUyzUpwind;
    let UzDeferred = params.parameter2 * (t16 + upwindToFaceZ * gradUzzUpwind);
    let UzAreaGradient = conductance * UzJump;
    let t17 = t8 * (UzToUpwind + UzDeferred) + t12 * areaZ;
    sumOverLinks_3 += t17 - params.linksConstant * UzAreaGradient;
    sumOverLinks_4 += t7;
    let t18 = 5u * slot;
    let weightedAreaX = areaX * weight;
    let weightedAreaY = areaY * weight;
    let weightedAreaZ = areaZ * weight;

    links[t18] = t10;
    links[t18 + 1u] = weightedAreaX;
    links[t18 + 2u] = weightedAreaY;
    links[t18 + 3u] = weightedAreaZ;
    links[t18 + 4u] = -(t4 * conductance);
  }

  // Over the boundary faces.
  let boundaryEnd = indices[params.boundaryEndStart + cell];
  var rowSumsOverBoundaryFaces = 0.0;
  var rowSumsOverBoundaryFaces_2 = 0.0;
  var rowSumsOverBoundaryFaces_3 = 0.0;
  var rowSumsOverBoundaryFaces_4 = 0.0;
  var rowSumsOverBoundaryFaces_5 = 0.0;
  var sumOverBoundaryFaces = 0.0;
  var sumOverBoundaryFaces_2 = 0.0;
  var sumOverBoundaryFaces_3 = 0.0;
  var sumOverBoundaryFaces_4 = 0.0;
  if (endSlot < boundaryEnd) {
    for (var slot = endSlot; slot < boundaryEnd; slot += 32u) {
      let side = indices[params.sideStart + slot];
      let face = side >> 1u;
      let areaX = fields[params.areaXStart + face];
      let areaY = fields[params.areaYStart + face];
      let areaZ = fields[params.areaZStart + face];
      let boundaryFace = face - params.boundaryFaceConstant;
      let fieldsEntry = fields[params.planeStart + boundaryFace];
      let UxJump = fieldsEntry - Ux;
      let fieldsEntry_2 = fields[params.planeStart2 + boundaryFace];
      let UyJump = fieldsEntry_2 - Uy;
      let fieldsEntry_3 = fields[params.planeStart3 + boundaryFace];
      let UzJump = fieldsEntry_3 - Uz;
      let t19 = UxJump * areaX + UyJump * areaY + UzJump * areaZ;
      let t20 = Ux * areaX + Uy * areaY + Uz * areaZ + t19;
      rowSumsOverBoundaryFaces += t20;
      let entering = t20 < 0.0;
      let dUxToUpwind_dUx = select(0.0, -1.0, entering);
      let conductance = fields[params.conductanceStart + face];
      rowSumsOverBoundaryFaces_2 += t20 * dUxToUpwind_dUx + params.linksConstant * conductance;
      rowSumsOverBoundaryFaces_3 += -areaX;
      rowSumsOverBoundaryFaces_4 += -areaY;
      rowSumsOverBoundaryFaces_5 += -areaZ;
      let UxAreaGradient = conductance * UxJump;
      sumOverBoundaryFaces += t20 * UxJump - params.linksConstant * UxAreaGradient;
      let UyAreaGradient = conductance * UyJump;
      sumOverBoundaryFaces_2 += t20 * UyJump - params.linksConstant * UyAreaGradient;
      let UzAreaGradient = conductance * UzJump;
      sumOverBoundaryFaces_3 += t20 * UzJump - params.linksConstant * UzAreaGradient;
      sumOverBoundaryFaces_4 += t19;
    }
  }

  let t21 = 3u * cell;
  let volume = fields[params.volumeStart + cell];
  let t22 = max(rowSumsOverLinks + rowSumsOverBoundaryFaces, 0.0) / volume;
  let t23 = volume * (t22 + params.parameter * gradUxx) + rowSumsOverBoundaryFaces_2;
  let t24 = volume * params.parameter4;
  let t25 = volume * (t22 + params.parameter * gradUyy) + rowSumsOverBoundaryFaces_2;
  let t26 = volume * (t22 + params.parameter * gradUzz) + rowSumsOverBoundaryFaces_2;

  rowSums[t21] = vec4f(
    t23 + params.parameter3 * abs(t23 - rowSumsOverLinks_2) + t24,
    volume * (params.parameter * gradUyx),
    volume * (params.parameter * gradUzx),
    volume * (params.parameter * gradUxy),
  );
  rowSums[t21 + 1u] = vec4f(
    t25 + params.parameter3 * abs(t25 - rowSumsOverLinks_2) + t24,
    volume * (params.parameter * gradUzy),
    volume * (params.parameter * gradUxz),
    volume * (params.parameter * gradUyz),
  );
  rowSums[t21 + 2u] = vec4f(
    t26 + params.parameter3 * abs(t26 - rowSumsOverLinks_2) + t24,
    rowSumsOverBoundaryFaces_3,
    rowSumsOverBoundaryFaces_4,
    rowSumsOverBoundaryFaces_5,
  );
  result[cell] = vec4f(
    -(sumOverLinks + sumOverBoundaryFaces),
    -(sumOverLinks_2 + sumOverBoundaryFaces_2),
    -(sumOverLinks_3 + sumOverBoundaryFaces_3),
    -(sumOverLinks_4 + sumOverBoundaryFaces_4),
  );
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = id.y * 65535u + id.x;
  let index = group * WORKGROUP_SIZE + lane;
  if (skipFlag.x == 0.0 && index < params.launchCount) {
    run(index);
  }
}

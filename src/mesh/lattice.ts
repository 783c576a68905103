/** Numbers of cells along the three directions of a block. The first runs fastest. */
export type Divisions = readonly [number, number, number];

export function latticePointCount([nx, ny, nz]: Divisions): number {
  return (nx + 1) * (ny + 1) * (nz + 1);
}

/** How far each corner of a cell is from its first, among the block's points. */
export function cornerOffsets([nx, ny]: Divisions): number[] {
  const row = nx + 1;
  const layer = row * (ny + 1);
  return [0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row];
}

/** The eight corners of each cell, as indices into the block's own points. */
export function latticeCorners(
  [nx, ny, nz]: Divisions,
  corners: Int32Array = new Int32Array(8 * nx * ny * nz),
): Int32Array {
  const row = nx + 1;
  const layer = row * (ny + 1);
  const offsets = cornerOffsets([nx, ny, nz]);
  let at = 0;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const first = i + row * j + layer * k;
        for (let corner = 0; corner < 8; corner++) corners[at++] = first + offsets[corner];
      }
    }
  }
  return corners;
}

/** For each direction, the outer and inner loop over a side across it, in OpenFOAM's face order. */
const sideLoops = [
  [2, 1],
  [0, 2],
  [0, 1],
];

/** The cells along one side of a block: 0 to 5 for low and high x, y and z. */
export function latticeSideCells(divisions: Divisions, side: number): Int32Array {
  const strides = [1, divisions[0], divisions[0] * divisions[1]];
  const axis = side >> 1;
  const [outer, inner] = sideLoops[axis];
  const first = side % 2 === 0 ? 0 : (divisions[axis] - 1) * strides[axis];
  const cells = new Int32Array(divisions[outer] * divisions[inner]);
  let at = 0;
  for (let a = 0; a < divisions[outer]; a++) {
    for (let b = 0; b < divisions[inner]; b++) {
      cells[at++] = first + a * strides[outer] + b * strides[inner];
    }
  }
  return cells;
}

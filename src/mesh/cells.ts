/** Lists of indices, packed: list i is `items[starts[i]]` up to `items[starts[i + 1]]`. */
export interface PackedLists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export function packLists(lists: readonly ArrayLike<number>[]): PackedLists {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const items = new Int32Array(starts[lists.length]);
  lists.forEach((list, index) => items.set(list, starts[index]));
  return { starts, items };
}

export function longestList(starts: Int32Array): number {
  let longest = 0;
  for (let i = 1; i < starts.length; i++) longest = Math.max(longest, starts[i] - starts[i - 1]);
  return longest;
}

/** Cells that do not yet know their neighbours. A side is a face as one cell sees it. */
export interface Cells {
  readonly count: number;
  /** No side has more points than this. */
  readonly largestSide: number;
  sideCount(cell: number): number;
  /**
   * Writes a side's points, anticlockwise seen from outside, and returns their number. A side with
   * fewer than three has collapsed to a line or a point, and is no face.
   */
  readSide(cell: number, side: number, points: Int32Array): number;
}

/** Low and high x, y and z in turn, for the corner order that OpenFOAM, Gmsh and VTK share. */
export const hexahedronSides = [
  [0, 4, 7, 3],
  [1, 2, 6, 5],
  [0, 1, 5, 4],
  [3, 7, 6, 2],
  [0, 3, 2, 1],
  [4, 5, 6, 7],
];

const sidesByCornerCount: number[][][] = [];
sidesByCornerCount[4] = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];
sidesByCornerCount[5] = [
  [0, 3, 2, 1],
  [0, 4, 3],
  [2, 3, 4],
  [1, 2, 4],
  [0, 1, 4],
];
sidesByCornerCount[6] = [
  [0, 2, 1],
  [3, 4, 5],
  [0, 3, 5, 2],
  [1, 2, 5, 4],
  [0, 1, 4, 3],
];
sidesByCornerCount[8] = hexahedronSides;

/**
 * Tetrahedra, pyramids, prisms and hexahedra, told apart by their number of corners. The base runs
 * anticlockwise seen from the other corners. A repeated corner collapses an edge.
 */
export function shapedCells({ starts, items }: PackedLists): Cells {
  return {
    count: starts.length - 1,
    largestSide: 4,
    sideCount: (cell) => sidesByCornerCount[starts[cell + 1] - starts[cell]].length,
    readSide(cell, side, points) {
      const start = starts[cell];
      const corners = sidesByCornerCount[starts[cell + 1] - start][side];
      let count = 0;
      let previous = -1;
      for (let i = 0; i < corners.length; i++) {
        const point = items[start + corners[i]];
        if (point !== previous) points[count++] = point;
        previous = point;
      }
      return previous === points[0] ? count - 1 : count;
    },
  };
}

/** Hexahedra alone, with eight corners each. */
export function hexahedralCells(corners: Int32Array): Cells {
  const starts = new Int32Array(corners.length / 8 + 1);
  for (let cell = 0; cell < starts.length; cell++) starts[cell] = 8 * cell;
  return shapedCells({ starts, items: corners });
}

/**
 * Cells of any shape. Each lists its faces: `face` where that face's normal points out of the cell,
 * and `~face` where it points in.
 */
export function polyhedralCells(faces: PackedLists, cellFaces: PackedLists): Cells {
  return {
    count: cellFaces.starts.length - 1,
    largestSide: longestList(faces.starts),
    sideCount: (cell) => cellFaces.starts[cell + 1] - cellFaces.starts[cell],
    readSide(cell, side, points) {
      const signed = cellFaces.items[cellFaces.starts[cell] + side];
      const face = signed < 0 ? ~signed : signed;
      const start = faces.starts[face];
      const count = faces.starts[face + 1] - start;
      for (let i = 0; i < count; i++) {
        points[i] = faces.items[start + (signed < 0 ? (count - i) % count : i)];
      }
      return count;
    },
  };
}

/** The faces of each cell, signed as `polyhedralCells` takes them. A negative cell is no cell. */
export function facesOfCells(
  cellCount: number,
  owner: Int32Array,
  neighbour: Int32Array,
): PackedLists {
  const starts = new Int32Array(cellCount + 1);
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++) if (cells[face] >= 0) starts[cells[face] + 1]++;
  }
  for (let cell = 0; cell < cellCount; cell++) starts[cell + 1] += starts[cell];
  const items = new Int32Array(starts[cellCount]);
  const next = starts.slice();
  for (let face = 0; face < owner.length; face++) {
    if (owner[face] >= 0) items[next[owner[face]]++] = face;
    if (face < neighbour.length && neighbour[face] >= 0) items[next[neighbour[face]]++] = ~face;
  }
  return { starts, items };
}

/**
 * One layer of prisms on polygons that run anticlockwise seen from the front. The front's point
 * numbers are the back's plus `layerSize`. Side 0 is the back, side 1 the front.
 */
export function extrudedCells({ starts, items }: PackedLists, layerSize: number): Cells {
  return {
    count: starts.length - 1,
    largestSide: Math.max(4, longestList(starts)),
    sideCount: (cell) => starts[cell + 1] - starts[cell] + 2,
    readSide(cell, side, points) {
      const start = starts[cell];
      const count = starts[cell + 1] - start;
      if (side < 2) {
        for (let i = 0; i < count; i++) {
          points[i] =
            side === 0 ? items[start + ((count - i) % count)] : items[start + i] + layerSize;
        }
        return count;
      }
      points[0] = items[start + side - 2];
      points[1] = items[start + ((side - 1) % count)];
      points[2] = points[1] + layerSize;
      points[3] = points[0] + layerSize;
      return 4;
    },
  };
}

/** The points for `extrudedCells`: those given at z = `back`, then again at z = `front`. */
export function extrudedPoints(points: Float64Array, back: number, front: number): Float64Array {
  const layers = new Float64Array(2 * points.length);
  layers.set(points);
  layers.set(points, points.length);
  for (let z = 2; z < layers.length; z += 3) layers[z] = z < points.length ? back : front;
  return layers;
}

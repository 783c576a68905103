import type { Patch, PolyMesh } from '../foam/poly-mesh.ts';
import type { Cells } from './cells.ts';

export type PatchHeader = Omit<Patch, 'start' | 'size'>;

/** The patch types that OpenFOAM puts in a group of their own name. */
const groupedTypes = ['wall', 'empty', 'wedge', 'symmetry', 'symmetryPlane', 'cyclic'];

export function patchHeader(name: string, type: string, groups: string[] = []): PatchHeader {
  const isImplied = groupedTypes.includes(type) && !groups.includes(type);
  return { name, type, groups: isImplied ? [...groups, type] : groups };
}

/** A patch to be built, with its faces as `MeshBuilder` numbers sides. */
export interface PatchSides {
  readonly header: PatchHeader;
  readonly sides: ArrayLike<number>;
}

const free = -1;
const collapsed = -2;

/**
 * Joins cells wherever they share a face, and orders the faces as OpenFOAM does: by owner, then by
 * neighbour, the owner being the lower cell. Cells keep their order. Time is linear in their number.
 */
export class MeshBuilder {
  /** The first cell that lies on the same side of one of its faces as another cell does. */
  overlappingCell: number | undefined;

  private readonly cells: Cells;
  private readonly firstSide: Int32Array;
  private readonly cellOfSide: Int32Array;
  /** The other cell's side of the same face, or `free`, or `collapsed`. */
  private readonly twin: Int32Array;
  /** Sides are chained from their lowest point, and told apart there by a hash of all points. */
  private readonly chainStart: Int32Array;
  private readonly chainNext: Int32Array;
  private readonly hashes: Int32Array;
  private readonly corners: Int32Array;
  private readonly otherCorners: Int32Array;

  constructor(cells: Cells, pointCount: number) {
    this.cells = cells;
    this.firstSide = new Int32Array(cells.count + 1);
    for (let cell = 0; cell < cells.count; cell++) {
      this.firstSide[cell + 1] = this.firstSide[cell] + cells.sideCount(cell);
    }
    const sideCount = this.firstSide[cells.count];
    this.cellOfSide = new Int32Array(sideCount);
    this.twin = new Int32Array(sideCount).fill(free);
    this.chainStart = new Int32Array(pointCount).fill(-1);
    this.chainNext = new Int32Array(sideCount);
    this.hashes = new Int32Array(sideCount);
    this.corners = new Int32Array(cells.largestSide);
    this.otherCorners = new Int32Array(cells.largestSide);
    for (let cell = 0; cell < cells.count; cell++) this.connect(cell);
  }

  sideOf(cell: number, localSide: number): number {
    return this.firstSide[cell] + localSide;
  }

  cellOf(side: number): number {
    return this.cellOfSide[side];
  }

  isCollapsed(side: number): boolean {
    return this.twin[side] === collapsed;
  }

  isShared(side: number): boolean {
    return this.twin[side] >= 0;
  }

  isFree(side: number): boolean {
    return this.twin[side] === free;
  }

  twinOf(side: number): number | undefined {
    return this.isShared(side) ? this.twin[side] : undefined;
  }

  pointsOf(side: number): Int32Array {
    return this.corners.slice(0, this.read(side, this.corners));
  }

  /** A side with just these points, in any order. */
  findSide(points: Int32Array): number | undefined {
    const count = points.length;
    const side = this.search(points, count, lowestOf(points, count), hashOf(points, count));
    return side < 0 ? undefined : side;
  }

  /** The boundary sides that none of the patches holds, in the order of their cells. */
  unclaimedSides(patches: readonly PatchSides[] = []): number[] {
    const claimed = new Uint8Array(this.twin.length);
    for (const { sides } of patches) for (let i = 0; i < sides.length; i++) claimed[sides[i]] = 1;
    const unclaimed: number[] = [];
    for (let side = 0; side < claimed.length; side++) {
      if (this.twin[side] === free && claimed[side] === 0) unclaimed.push(side);
    }
    return unclaimed;
  }

  /** Makes two boundary faces of a shared side, as for a baffle. */
  separate(side: number): void {
    if (!this.isShared(side)) return;
    this.twin[this.twin[side]] = free;
    this.twin[side] = free;
  }

  /** The patches must hold every boundary side once. */
  build(
    points: Float64Array,
    patchSides: readonly PatchSides[],
    cellZones: ReadonlyMap<string, Int32Array> = new Map(),
  ): PolyMesh {
    const { cellOfSide, twin, corners } = this;
    const internalCount = this.countInternalFaces();
    let faceCount = internalCount;
    const patches = patchSides.map(({ header, sides }) => {
      faceCount += sides.length;
      return { ...header, start: faceCount - sides.length, size: sides.length };
    });
    const faceSides = new Int32Array(faceCount);
    this.orderInternalFaces(faceSides);
    patchSides.forEach(({ sides }, index) => faceSides.set(sides, patches[index].start));

    const owner = new Int32Array(faceCount);
    const neighbour = new Int32Array(internalCount);
    const faceStarts = new Int32Array(faceCount + 1);
    let facePoints = new Int32Array(4 * faceCount + corners.length);
    let used = 0;
    for (let face = 0; face < faceCount; face++) {
      const side = faceSides[face];
      owner[face] = cellOfSide[side];
      if (face < internalCount) neighbour[face] = cellOfSide[twin[side]];
      const count = this.read(side, corners);
      if (used + count > facePoints.length) facePoints = doubled(facePoints);
      for (let i = 0; i < count; i++) facePoints[used++] = corners[i];
      faceStarts[face + 1] = used;
    }
    facePoints = facePoints.subarray(0, used);
    const cellCount = this.cells.count;
    return { cellCount, points, faceStarts, facePoints, owner, neighbour, patches, cellZones };
  }

  private connect(cell: number): void {
    const { twin, corners, firstSide } = this;
    for (let side = firstSide[cell]; side < firstSide[cell + 1]; side++) {
      this.cellOfSide[side] = cell;
      const count = this.cells.readSide(cell, side - firstSide[cell], corners);
      if (count < 3) {
        twin[side] = collapsed;
        continue;
      }
      const lowest = lowestOf(corners, count);
      const hash = hashOf(corners, count);
      const other = this.search(corners, count, lowest, hash);
      if (other < 0) {
        this.hashes[side] = hash;
        this.chainNext[side] = this.chainStart[lowest];
        this.chainStart[lowest] = side;
      } else if (twin[other] === free && this.isTwin(other, cell, count)) {
        twin[other] = side;
        twin[side] = other;
      } else {
        this.overlappingCell ??= cell;
      }
    }
  }

  /** Whether the side just found, in `otherCorners`, runs against the one in `corners`. */
  private isTwin(other: number, cell: number, count: number): boolean {
    const { corners, otherCorners } = this;
    let at = 0;
    while (otherCorners[at] !== corners[1]) at++;
    const next = otherCorners[at + 1 < count ? at + 1 : 0];
    return next === corners[0] && this.cellOfSide[other] !== cell;
  }

  private search(points: Int32Array, count: number, lowest: number, hash: number): number {
    for (let side = this.chainStart[lowest]; side >= 0; side = this.chainNext[side]) {
      if (this.hashes[side] === hash && this.hasPoints(side, points, count)) return side;
    }
    return -1;
  }

  private hasPoints(side: number, points: Int32Array, count: number): boolean {
    const { otherCorners } = this;
    if (this.read(side, otherCorners) !== count) return false;
    for (let i = 0; i < count; i++) {
      let j = 0;
      while (j < count && otherCorners[j] !== points[i]) j++;
      if (j === count) return false;
    }
    return true;
  }

  private read(side: number, points: Int32Array): number {
    const cell = this.cellOfSide[side];
    return this.cells.readSide(cell, side - this.firstSide[cell], points);
  }

  private countInternalFaces(): number {
    const { twin } = this;
    let count = 0;
    for (let side = 0; side < twin.length; side++) if (twin[side] > side) count++;
    return count;
  }

  /** Sides are numbered cell by cell, so sorting a cell's sides by twin sorts them by neighbour. */
  private orderInternalFaces(faceSides: Int32Array): void {
    const { twin, firstSide } = this;
    let count = 0;
    for (let cell = 0; cell < this.cells.count; cell++) {
      const first = count;
      for (let side = firstSide[cell]; side < firstSide[cell + 1]; side++) {
        if (twin[side] < side) continue;
        let at = count++;
        for (; at > first && twin[faceSides[at - 1]] > twin[side]; at--) {
          faceSides[at] = faceSides[at - 1];
        }
        faceSides[at] = side;
      }
    }
  }
}

function lowestOf(points: Int32Array, count: number): number {
  let lowest = points[0];
  for (let i = 1; i < count; i++) if (points[i] < lowest) lowest = points[i];
  return lowest;
}

function hashOf(points: Int32Array, count: number): number {
  let hash = 0;
  for (let i = 0; i < count; i++) hash = (hash + Math.imul(points[i], points[i] + 40503)) | 0;
  return hash;
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

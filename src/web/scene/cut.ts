import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { isRealBoundary } from './domain.ts';
import { cornerPosition, Polygons, type Corner } from './polygons.ts';
import { planeAxes } from './space.ts';
import type { Plane } from './types.ts';
import { dot, scale, addScaled, subtract, vectorAt } from '../../mesh/vector.ts';

export interface Cut {
  /** The section of each cell that the plane passes through. */
  readonly polygons: Polygons;
  /** Where it meets the boundary. */
  readonly outline: readonly { patch: number; ends: readonly [Corner, Corner] }[];
}

/**
 * Cuts cells of any shape. A point exactly in the plane counts as above it, so a plane that
 * coincides with faces cuts the cells on one side only.
 */
export function cutMesh(mesh: PolyMesh, plane: Plane): Cut {
  const heights = heightsAbove(mesh.points, plane);

  // The two faces of a cell that share an edge run along it in opposite directions, seen from
  // outside. So taking only the edges that rise gives each corner of a section once.
  const sections = new Array<Corner[] | undefined>(mesh.cellCount);
  for (let face = 0; face < mesh.owner.length; face++) {
    forEachCrossing(mesh, heights, face, (corner, rises) => {
      const cells = rises ? mesh.owner : mesh.neighbour;
      if (face < cells.length) (sections[cells[face]] ??= []).push(corner);
    });
  }

  const polygons = new Polygons();
  const inOrder = orderInPlane(mesh.points, plane);
  sections.forEach((corners, cell) => corners && polygons.add(cell, inOrder(corners)));
  return { polygons, outline: outlineOf(mesh, heights) };
}

/** Points within rounding of the plane are put in it; else it would zigzag through their faces. */
function heightsAbove(points: Float64Array, { normal, offset }: Plane): Float64Array {
  const heights = new Float64Array(points.length / 3).map(
    (_, point) => dot(vectorAt(points, point), normal) - offset,
  );
  const rounding = 1e-8 * heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
  return heights.map((height) => (Math.abs(height) < rounding ? 0 : height));
}

function forEachCrossing(
  { faceStarts, facePoints }: PolyMesh,
  heights: Float64Array,
  face: number,
  visit: (corner: Corner, rises: boolean) => void,
): void {
  let from = facePoints[faceStarts[face + 1] - 1];
  for (let index = faceStarts[face]; index < faceStarts[face + 1]; index++) {
    const to = facePoints[index];
    const rises = heights[from] < 0;
    if (rises !== heights[to] < 0) {
      visit({ from, to, weight: heights[from] / (heights[from] - heights[to]) }, rises);
    }
    from = to;
  }
}

/** Orders a section's corners by their angle about their mean. */
function orderInPlane(points: Float64Array, plane: Plane): (corners: Corner[]) => Corner[] {
  const { right, up } = planeAxes(plane.normal);
  return (corners) => {
    const positions = corners.map((corner) => cornerPosition(points, corner));
    const sum = positions.reduce((total, position) => addScaled(total, position, 1));
    const mean = scale(sum, 1 / corners.length);
    return corners
      .map((corner, index) => {
        const offset = subtract(positions[index], mean);
        return { corner, angle: Math.atan2(dot(offset, up), dot(offset, right)) };
      })
      .sort((a, b) => a.angle - b.angle)
      .map(({ corner }) => corner);
  };
}

function outlineOf(mesh: PolyMesh, heights: Float64Array): Cut['outline'] {
  const outline: Cut['outline'][number][] = [];
  mesh.patches.forEach((faces, patch) => {
    if (!isRealBoundary(faces)) return;
    for (let face = faces.start; face < faces.start + faces.size; face++) {
      const crossings: Corner[] = [];
      forEachCrossing(mesh, heights, face, (corner) => crossings.push(corner));
      for (let i = 0; i < crossings.length; i += 2) {
        outline.push({ patch, ends: [crossings[i], crossings[i + 1]] });
      }
    }
  });
  return outline;
}

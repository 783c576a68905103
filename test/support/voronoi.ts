import { addScaled, cross, dot, lerp, normalise, subtract } from '../../src/mesh/vector.ts';

/**
 * The Voronoi cells of seeds in the unit cube, as points and each cell's outward faces. A corner is
 * known by the four seeds or walls that meet there, so no tolerance is needed to share it.
 */
export function voronoiCells(seeds, nearbySeeds) {
  const points = [];
  const pointOfKey = new Map();
  const pointIndex = (labels, position) => {
    const key = labels.sort((a, b) => a - b).join();
    if (!pointOfKey.has(key)) pointOfKey.set(key, points.push(position) - 1);
    return pointOfKey.get(key);
  };
  const cells = seeds.map((seed, cell) => {
    const planes = [...nearbySeeds(cell).map((other) => bisector(seeds, cell, other)), ...walls];
    const polygons = planes.map((plane) => faceOn(plane, planes, seed));
    return polygons
      .map((polygon, side) =>
        polygon.map(({ position, edge }, index) => {
          const labels = [cell, planes[side].label, edge, polygon.at(index - 1).edge];
          return pointIndex(labels, position);
        }),
      )
      .filter((face) => face.length > 0);
  });
  return { points, cells };
}

const walls = [0, 1, 2, 3, 4, 5].map((side) => ({
  label: ~side,
  normal: [0, 0, 0].with(side >> 1, side % 2 === 0 ? -1 : 1),
  offset: side % 2,
}));

function bisector(seeds, cell, other) {
  const normal = normalise(subtract(seeds[other], seeds[cell]));
  return { label: other, normal, offset: dot(normal, lerp(seeds[cell], seeds[other], 0.5)) };
}

/** Each corner carries the label of the plane along the edge that leaves it. */
function faceOn(plane, planes, seed) {
  const { normal, offset } = plane;
  const foot = addScaled(seed, normal, offset - dot(normal, seed));
  const u = normalise(cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  const v = cross(normal, u);
  let polygon = [
    addScaled(foot, u, 4),
    addScaled(foot, v, 4),
    addScaled(foot, u, -4),
    addScaled(foot, v, -4),
  ].map((position) => ({ position, edge: NaN }));
  for (const other of planes) {
    if (other !== plane && polygon.length > 0) polygon = clip(polygon, other);
  }
  return polygon;
}

function clip(polygon, { normal, offset, label }) {
  const kept = [];
  polygon.forEach((corner, index) => {
    const next = polygon[(index + 1) % polygon.length];
    const height = dot(normal, corner.position) - offset;
    const nextHeight = dot(normal, next.position) - offset;
    if (height <= 0) kept.push(corner);
    if (height <= 0 !== nextHeight <= 0) {
      const position = lerp(corner.position, next.position, height / (height - nextHeight));
      kept.push({ position, edge: height <= 0 ? label : corner.edge });
    }
  });
  return kept;
}

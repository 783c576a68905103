// Plane meshes made again: bent, shaken, cut into triangles, or turned into a wedge.
import type { PolyMesh, Vector } from '../../src/foam/poly-mesh.ts';
import { MeshBuilder, patchHeader } from '../../src/mesh/builder.ts';
import { hexahedralCells } from '../../src/mesh/cells.ts';
import { distance } from '../../src/mesh/vector.ts';

export interface Reshaping {
  /** It must keep handedness. */
  readonly map?: (x: number, y: number) => readonly [number, number];
  /** Points move by up to this share of their shortest edge, but not on a patch or a zone's edge. */
  readonly distortion?: number;
  /** Cuts each cell in two, unless it is more than three times as long as it is wide. */
  readonly triangles?: boolean;
  /** So many layers of cells on each wall stay as they are. */
  readonly layers?: number;
  /** A wedge of 5° about the x axis. A patch named `axis` goes. */
  readonly wedge?: boolean;
  readonly depth?: number;
  /** Uniform on [0, 1). */
  readonly random?: () => number;
}

interface Polygon {
  /** Four, anticlockwise. A triangle repeats its last. */
  readonly corners: readonly number[];
  readonly zone?: string;
}

const halfAngle = Math.PI / 72;
const range = (count: number, from = 0): number[] =>
  Array.from({ length: count }, (_, i) => from + i);

/** `mesh` has one layer of hexahedra, whose back lies at z = 0. */
export function reshape(mesh: PolyMesh, options: Reshaping): PolyMesh {
  const { map = (x, y) => [x, y], distortion = 0, random = () => 0.5 } = options;
  const back = range(mesh.points.length / 3).filter((point) => mesh.points[3 * point + 2] === 0);
  const numbers = new Map(back.map((point, index) => [point, index]));
  const onBack = (face: number): number[] =>
    [...mesh.facePoints.subarray(mesh.faceStarts[face], mesh.faceStarts[face + 1])].flatMap(
      (point) => numbers.get(point) ?? [],
    );
  const mapped = back.map((point): Vector => [
    ...map(mesh.points[3 * point], mesh.points[3 * point + 1]),
    0,
  ]);

  const zones = new Map(
    [...mesh.cellZones].flatMap(([name, cells]) => [...cells].map((cell) => [cell, name] as const)),
  );
  const quads: Polygon[] = [];
  mesh.owner.forEach((cell, face) => {
    const corners = onBack(face).reverse();
    if (corners.length === 4) quads[cell] = { corners, zone: zones.get(cell) };
  });
  const patches = mesh.patches
    .map((patch) => ({ patch, edges: range(patch.size, patch.start).map(onBack) }))
    .filter(({ edges }) => edges[0]?.length === 2);

  const edgesOf = ({ corners }: Polygon): number[] =>
    corners.map((point, i) => distance(mapped[point], mapped[corners[(i + 1) % 4]]));
  // Tapering a thin cell moves its centre far along it, and would make its faces all but parallel to the lines between centres.
  const reachOf = (quad: Polygon): number => {
    const [shortest, longest] = [Math.min(...edgesOf(quad)), Math.max(...edgesOf(quad))];
    return shortest * Math.min(1, (2 * shortest) / longest);
  };
  const reach = mapped.map(() => Infinity);
  const zoneAt = new Map<number, string | undefined>();
  for (const quad of quads)
    for (const point of quad.corners) {
      const isBetweenZones = zoneAt.has(point) && zoneAt.get(point) !== quad.zone;
      reach[point] = isBetweenZones ? 0 : Math.min(reach[point], reachOf(quad));
      zoneAt.set(point, quad.zone);
    }
  for (const point of patches.flatMap(({ edges }) => edges.flat())) reach[point] = 0;
  let layered = new Set<number>();
  const onWalls = patches.flatMap(({ patch, edges }) =>
    patch.type === 'wall' ? edges.flat() : [],
  );
  for (let layer = 0; layer < (options.layers ?? 0); layer++) {
    const reached = layer === 0 ? new Set(onWalls) : layered;
    layered = new Set(
      quads.flatMap(({ corners }) => (corners.some((point) => reached.has(point)) ? corners : [])),
    );
  }
  for (const point of layered) reach[point] = 0;
  const shift = (point: number): number => distortion * reach[point] * (2 * random() - 1);
  const points = mapped.map(([x, y], point): Vector => [x + shift(point), y + shift(point), 0]);

  const polygons = quads.flatMap((quad): Polygon[] => {
    const edges = edgesOf(quad);
    const isInLayer = quad.corners.every((point) => layered.has(point));
    if (!options.triangles || isInLayer || Math.max(...edges) > 3 * Math.min(...edges))
      return [quad];
    const turn = random() < 0.5 ? 0 : 1;
    const [a, b, c, d] = range(4, turn).map((i) => quad.corners[i % 4]);
    return [
      [a, b, c, c],
      [c, d, a, a],
    ].map((corners) => ({ ...quad, corners }));
  });
  return extrude(points, polygons, patches, options);
}

function extrude(
  plane: readonly Vector[],
  polygons: readonly Polygon[],
  patches: readonly { patch: PolyMesh['patches'][number]; edges: number[][] }[],
  { wedge = false, depth = 1 }: Reshaping,
): PolyMesh {
  const turned = ([x, y]: Vector, angle: number): Vector => [
    x,
    y * Math.cos(angle),
    y * Math.sin(angle),
  ];
  const points = plane.map((point) => (wedge ? turned(point, -halfAngle) : point));
  const front = plane.map((point, index) => {
    if (wedge && point[1] === 0) return index;
    return points.push(wedge ? turned(point, halfAngle) : [point[0], point[1], depth]) - 1;
  });
  const corners = polygons.flatMap(({ corners }) => [
    ...corners,
    ...corners.map((point) => front[point]),
  ]);
  const builder = new MeshBuilder(hexahedralCells(Int32Array.from(corners)), points.length);
  const around = patches
    .filter(({ patch }) => !(wedge && patch.name === 'axis'))
    .map(({ patch: { name, type, neighbourPatch }, edges }) => ({
      header: { ...patchHeader(name, type), ...(neighbourPatch && { neighbourPatch }) },
      sides: edges.flatMap(
        ([a, b]) => builder.findSide(Int32Array.from(new Set([a, b, front[b], front[a]]))) ?? [],
      ),
    }));
  const faces = ['back', 'front'].map((name, side) => ({
    header: patchHeader(name, wedge ? 'wedge' : 'empty'),
    sides: polygons.map((_, cell) => builder.sideOf(cell, 4 + side)),
  }));
  const names = new Set(polygons.flatMap(({ zone }) => zone ?? []));
  const cellsOf = (name: string): Int32Array =>
    Int32Array.from(range(polygons.length).filter((cell) => polygons[cell].zone === name));
  return builder.build(
    Float64Array.from(points.flat()),
    [...around, ...faces],
    new Map([...names].map((name) => [name, cellsOf(name)])),
  );
}

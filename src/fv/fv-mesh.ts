import meshSource from '../../shaders/fv/mesh.wgsl?raw';
import type { Backend, DeviceArray } from '../compute/backend.ts';
import { read } from '../compute/kernel.ts';
import { preprocess } from '../compute/preprocess.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import type { Graph, Layout, Lists, Pattern, Rotations } from '../linear/pattern.ts';
import {
  groupMembers,
  interleave,
  interleaved,
  patternSource,
  rotate,
  ROTATION_SHIFT,
  uploadPattern,
} from '../linear/pattern.ts';
import type { Geometry } from '../mesh/geometry.ts';
import {
  AREA,
  CONDUCTANCE,
  FACE_WORDS,
  faceRecords,
  ROTATION,
  scaledVolumes,
} from './face-geometry.ts';
import type { Topology } from './topology.ts';
import { buildTopology } from './topology.ts';

/** Everything about a mesh that the solver derives on the host. */
export interface HostMesh {
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
  readonly topology: Topology;
  readonly faces: Float64Array;
  readonly volumes: Float64Array;
  /** The faces of each cell, as 2 * face for its owner and 2 * face + 1 for its neighbour. */
  readonly sides: Lists;
  /** The matrix graph. A cell's links are its first sides, in the same order and the same slots. */
  readonly graph: Graph;
  readonly layout: Layout;
  readonly rotations: Rotations;
}

/** A mesh on a backend. */
export interface FvMesh {
  readonly topology: Topology;
  readonly pattern: Pattern;
  readonly arrays: Readonly<Record<keyof typeof meshBindings, DeviceArray>>;
}

export const meshBindings = {
  sideRanges: read('vec2u'),
  sides: read('u32'),
  faceCells: read('vec2u'),
  faces: read('mat3x4f'),
  volumes: read('f32'),
};

export function prepareMesh(mesh: PolyMesh, geometry: Geometry, orthogonal: boolean): HostMesh {
  const topology = buildTopology(mesh, geometry);
  const { cellCount, faceCells } = topology;
  const faces = faceRecords(topology, geometry, orthogonal);

  // Boundary values are groups of their own, which are then dropped.
  const groups = groupMembers(faceCells, valueCount(topology));
  const sides = { starts: groups.starts.subarray(0, cellCount + 1), items: groups.items };

  const volumes = scaledVolumes(topology, geometry);
  const graph = { ...linksOf(topology, faces, sides), volumes };
  const layout = interleave(sides.starts);
  const { rotations } = topology;
  return { mesh, geometry, topology, faces, volumes, sides, graph, layout, rotations };
}

function linksOf(
  { cellCount, faceCells, linkingFaceCount, rotations }: Topology,
  faces: Float64Array,
  sides: Lists,
): Omit<Graph, 'volumes'> {
  const starts = new Int32Array(cellCount + 1);
  const items = new Int32Array(2 * linkingFaceCount);
  const conductances = new Float32Array(items.length);
  const areas = new Float32Array(3 * items.length);
  for (let cell = 0, link = 0; cell < cellCount; cell++) {
    for (let k = sides.starts[cell]; k < sides.starts[cell + 1]; k++, link++) {
      const side = sides.items[k];
      if (side >= items.length) break;
      const at = FACE_WORDS * (side >> 1);
      const rotation = faces[at + ROTATION] === 0 ? 0 : faces[at + ROTATION] + (side & 1);
      items[link] = faceCells[side ^ 1] | (rotation << ROTATION_SHIFT);
      conductances[link] = faces[at + CONDUCTANCE];
      const sign = side & 1 ? -1 : 1;
      for (let axis = 0; axis < 3; axis++) areas[3 * link + axis] = sign * faces[at + AREA + axis];
      if (rotation && sign < 0) rotate(rotations[rotation - 1], areas, 3 * link);
    }
    starts[cell + 1] = link;
  }
  return { starts, items, conductances, areas };
}

export function uploadMesh(backend: Backend, host: HostMesh): FvMesh {
  const { topology, layout } = host;
  const sides = interleaved(host.sides, layout);
  return {
    topology,
    pattern: uploadPattern(backend, host.graph, layout, host.rotations),
    arrays: {
      sideRanges: backend.upload(sides.ranges),
      sides: backend.upload(sides.items),
      faceCells: backend.upload(topology.faceCells),
      faces: backend.upload(host.faces),
      volumes: backend.upload(host.volumes),
    },
  };
}

export function boundaryFaceCount({ faceCount, internalFaceCount }: Topology): number {
  return faceCount - internalFaceCount;
}

/** The values that a field has: one for each cell and one for each boundary face. */
export function valueCount(topology: Topology): number {
  return topology.cellCount + boundaryFaceCount(topology);
}

/** The text of a kernel that reads the mesh, with the helpers of shaders/fv/mesh.wgsl. */
export function meshShader(
  rotations: Rotations,
  sources: readonly string[],
  flags: Readonly<Record<string, boolean>> = {},
): string {
  const all = [patternSource(rotations), meshSource, ...sources];
  return preprocess(all, { ...flags, ROTATED: rotations.length > 0 });
}

export type Vector = readonly [number, number, number];

/** A run of boundary faces with one name. */
export interface Patch {
  readonly name: string;
  /** OpenFOAM's patch type: `patch`, `wall`, `empty`, `symmetryPlane`, `wedge`, `cyclic`, ... */
  readonly type: string;
  readonly groups: readonly string[];
  /** Index of its first face among all faces of the mesh. */
  readonly start: number;
  readonly size: number;
  /** For `cyclic`: the patch whose face i is joined to face i of this one. */
  readonly neighbourPatch?: string;
  /** For `cyclic`, where the file states them; otherwise the faces themselves tell. */
  readonly transform?: string;
  readonly rotationAxis?: Vector;
  readonly rotationCentre?: Vector;
  readonly separationVector?: Vector;
}

/**
 * A mesh as OpenFOAM stores it. Internal faces come first, then each patch in turn. A face's points
 * run anticlockwise seen from its neighbour, so that its normal points out of its owner.
 */
export interface PolyMesh {
  readonly cellCount: number;
  /** x, y, z of each point, in metres. */
  readonly points: Float64Array;
  /** Face f has the points `facePoints[faceStarts[f]]` up to `facePoints[faceStarts[f + 1]]`. */
  readonly faceStarts: Int32Array;
  readonly facePoints: Int32Array;
  /** One for each face. */
  readonly owner: Int32Array;
  /** One for each internal face. */
  readonly neighbour: Int32Array;
  readonly patches: readonly Patch[];
  readonly cellZones: ReadonlyMap<string, Int32Array>;
}

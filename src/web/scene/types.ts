import type { Vector } from '../../foam/poly-mesh.ts';

export type LayerName = 'cut' | 'cutOutline' | 'boundary' | 'features' | 'streamlines' | 'arrows';

/**
 * Arrays ready for the device. So that f32 loses nothing, positions are relative to the domain's
 * centre and radius, and field values run from 0 to 1 over the field's range.
 */
export interface Layer {
  readonly positions?: Float32Array;
  readonly values?: Float32Array;
  readonly triangles?: Uint32Array;
  readonly edges?: Uint32Array;
  /** x, y, z and a value, for each end of each segment. */
  readonly segments?: Float32Array;
}

export type LayerChanges = Partial<Record<LayerName, Layer>>;

export type Range = readonly [least: number, most: number];

export interface Box {
  readonly from: Vector;
  readonly to: Vector;
}

/** Where a mesh lies, in metres. */
export interface Domain {
  readonly bounds: Box;
  readonly centre: Vector;
  /** Half the diagonal of `bounds`. */
  readonly radius: number;
  /** The plane that a 2D or axisymmetric case is solved in. */
  readonly flat?: Plane;
  /** The side of a square or cube that is as large as the fluid. */
  readonly fluidSize: number;
  /** The width of a typical cell. */
  readonly cellSize: number;
  /** A point on each patch to hang its name on; undefined for those that are never shown. */
  readonly patchAnchors: readonly (Vector | undefined)[];
}

/** The points x with normal . x = offset. The normal has unit length. */
export interface Plane {
  readonly normal: Vector;
  readonly offset: number;
}

/** One number at each place. */
export interface Quantity {
  readonly field: string;
  readonly component: number | 'magnitude';
}

export interface SceneRequest {
  readonly quantity: Quantity;
  /** False shows each cell's own value. */
  readonly smooth: boolean;
  readonly cut: Plane | undefined;
  readonly hiddenPatches: readonly number[];
  readonly boundaryShows: 'field' | 'patch';
  /** The vector field that streamlines and arrows follow. */
  readonly flowField: string | undefined;
  /** 1 is the usual density, and 0 is none. */
  readonly streamlineDensity: number;
  readonly arrowDensity: number;
  readonly streamlinesInCut: boolean;
}

export interface SceneUpdate {
  readonly changes: LayerChanges;
  readonly range: Range;
  /** Without the lowest and the highest hundredth of the cells. */
  readonly bulkRange: Range;
}

export interface Ray {
  readonly origin: Vector;
  readonly direction: Vector;
}

/** What lies under the pointer. */
export interface Pick {
  readonly position: Vector;
  readonly value: number;
  readonly cell: number;
  readonly patch?: string;
}

/** Values along a line; null where it is outside the mesh. */
export interface LineValues {
  readonly positions: Vector[];
  readonly distances: number[];
  readonly values: (number | null)[];
}

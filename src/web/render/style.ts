import type { Vector } from '../../foam/poly-mesh.ts';
import type { LayerName } from '../scene/types.ts';
import { channels, colourRows } from './colour-maps.ts';

/** One layer, drawn in one way. */
export interface Draw {
  readonly layer: LayerName;
  /** `farFaces` leaves out the faces that would hide the inside of the domain. */
  readonly part: 'faces' | 'farFaces' | 'edges' | 'strokes';
  /** A CSS colour, or a colour map and the values at its ends. */
  readonly paint: string | MappedPaint;
  readonly opacity?: number;
  readonly shading?: number;
  readonly widthPixels?: number;
  /** Depth by which to come forward, as a share of the depth range. */
  readonly lift?: number;
}

export interface MappedPaint {
  readonly map: keyof typeof colourRows;
  readonly range: readonly [number, number];
  readonly bands?: number;
}

export interface Frame {
  /** In device pixels. */
  readonly width: number;
  readonly height: number;
  readonly background: string;
  readonly viewProjection: readonly number[];
  readonly towardsEye: Vector;
  readonly draws: readonly Draw[];
}

export const styleBytes = 128;

/** The `Style` struct of shaders/web/style.wgsl. */
export function packStyle(frame: Frame, draw: Draw): Float32Array<ArrayBuffer> {
  const mapped = typeof draw.paint === 'string' ? undefined : draw.paint;
  const colour = typeof draw.paint === 'string' ? unitChannels(draw.paint) : [0, 0, 0];
  return new Float32Array([
    ...frame.viewProjection,
    ...frame.towardsEye,
    draw.lift ?? 0,
    ...colour,
    draw.opacity ?? 1,
    frame.width,
    frame.height,
    ...(mapped?.range ?? [0, 1]),
    mapped ? Object.keys(colourRows).indexOf(mapped.map) : -1,
    mapped?.bands ?? 0,
    draw.shading ?? 0,
    draw.widthPixels ?? 1,
  ]);
}

export function unitChannels(colour: string): number[] {
  return channels(colour).map((channel) => channel / 255);
}

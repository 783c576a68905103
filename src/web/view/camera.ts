import { mat4, quat, vec3 } from 'gl-matrix';
import type { Vector } from '../../foam/poly-mesh.ts';
import { addScaled, cross, dot, lerp, scale, subtract } from '../../mesh/vector.ts';
import { extentAlong, planeAxes } from '../scene/space.ts';
import type { Box, Ray } from '../scene/types.ts';

/** In CSS pixels, from the top left of the view. */
export type Pixel = readonly [number, number];

/** A parallel projection of scene coordinates, so that lengths compare across the picture. */
export interface Camera {
  readonly right: Vector;
  readonly up: Vector;
  readonly target: Vector;
  /** The width and height that must be in view, whatever the window's shape. */
  readonly span: readonly [number, number];
}

const marginPixels = 26;
/** The scene lies within the unit sphere, and the target may be panned a little way out of it. */
const depthRange = 3;

export function towardsEye({ right, up }: Camera): Vector {
  return cross(right, up);
}

export function facing(normal: Vector, box: Box): Camera {
  return fitted(planeAxes(normal), box);
}

export function oblique(box: Box): Camera {
  return fitted(orbit(facing([0, 0, 1], box), [-0.55, 0.36]), box);
}

function fitted({ right, up }: Pick<Camera, 'right' | 'up'>, box: Box): Camera {
  const [width, height] = [right, up].map((direction) => {
    const [least, most] = extentAlong(box, direction);
    return most - least;
  });
  return { right, up, target: lerp(box.from, box.to, 0.5), span: [width, height] };
}

/** Slides the view so that it shows no empty space on one side of `box` while cropping the other. */
export function filling(camera: Camera, size: Pixel, box: Box): Camera {
  let { target } = camera;
  [camera.right, camera.up].forEach((direction, axis) => {
    const [least, most] = extentAlong(box, direction);
    const inView = (size[axis] - 2 * marginPixels) * pixelSize(camera, size);
    const half = Math.min(inView, most - least) / 2;
    const at = dot(target, direction);
    target = addScaled(target, direction, Math.min(Math.max(at, least + half), most - half) - at);
  });
  return { ...camera, target };
}

/** Turns the scene by angles in radians: about the axis that is most nearly upright, then tips it. */
export function orbit(camera: Camera, [across, down]: Pixel): Camera {
  const largest = Math.max(...camera.up.map(Math.abs));
  const axis = camera.up.findIndex((component) => Math.abs(component) === largest);
  const upright = camera.up.map((component, i) => (i === axis ? Math.sign(component) : 0));
  const turn = quat.setAxisAngle([0, 0, 0, 1], upright, -across);
  const tip = quat.setAxisAngle([0, 0, 0, 1], camera.right, -down);
  const rotation = quat.multiply([0, 0, 0, 1], turn, tip);
  const rotate = (direction: Vector): Vector => {
    const [x, y, z] = vec3.normalize([0, 0, 0], vec3.transformQuat([0, 0, 0], direction, rotation));
    return [x, y, z];
  };
  return { ...camera, right: rotate(camera.right), up: rotate(camera.up) };
}

/** The length in the scene of one pixel. */
export function pixelSize({ span }: Camera, size: Pixel): number {
  const [width, height] = size.map((pixels) => Math.max(pixels - 2 * marginPixels, 1));
  return Math.max(span[0] / width, span[1] / height);
}

export function pan(camera: Camera, size: Pixel, [across, down]: Pixel): Camera {
  return {
    ...camera,
    target: toScenePoint(camera, size, [size[0] / 2 - across, size[1] / 2 - down]),
  };
}

/** Magnifies, keeping what is under `pixel` in its place. */
export function zoom(camera: Camera, size: Pixel, pixel: Pixel, wanted: number): Camera {
  const widest = Math.max(...camera.span);
  const factor = widest / Math.min(Math.max(widest / wanted, 1e-4), 20);
  return {
    ...camera,
    target: lerp(toScenePoint(camera, size, pixel), camera.target, 1 / factor),
    span: [camera.span[0] / factor, camera.span[1] / factor],
  };
}

export function toPixel(camera: Camera, size: Pixel, point: Vector): Pixel {
  const offset = scale(subtract(point, camera.target), 1 / pixelSize(camera, size));
  return [size[0] / 2 + dot(offset, camera.right), size[1] / 2 - dot(offset, camera.up)];
}

/** The point under a pixel that is as far from the eye as the target. */
export function toScenePoint(camera: Camera, size: Pixel, [x, y]: Pixel): Vector {
  const length = pixelSize(camera, size);
  const across = addScaled(camera.target, camera.right, (x - size[0] / 2) * length);
  return addScaled(across, camera.up, (size[1] / 2 - y) * length);
}

export function rayThrough(camera: Camera, size: Pixel, pixel: Pixel): Ray {
  const back = towardsEye(camera);
  const origin = addScaled(toScenePoint(camera, size, pixel), back, depthRange);
  return { origin, direction: scale(back, -1) };
}

export function viewProjection(camera: Camera, size: Pixel): number[] {
  const [x, y] = size.map((pixels) => (pixels * pixelSize(camera, size)) / 2);
  const eye = addScaled(camera.target, towardsEye(camera), depthRange);
  const view = mat4.lookAt([], eye, camera.target, camera.up);
  const projection = mat4.orthoZO([], -x, x, -y, y, 0, 2 * depthRange);
  return Array.from(mat4.multiply([], projection, view));
}

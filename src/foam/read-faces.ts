import type { PolyMesh } from './poly-mesh.ts';
import { closeText, openText, readLabelList, readLength, wrongLength } from './read-lists.ts';
import { CLOSE, OPEN } from './scanner.ts';
import type { Scanner } from './scanner.ts';

export type Faces = Pick<PolyMesh, 'faceStarts' | 'facePoints'>;

function pointOutOfRange(point: number, pointCount: number): string {
  return `A face has the point ${point}, but the points are numbered 0 to ${pointCount - 1}.`;
}

function tooFewPoints(face: number, size: number): string {
  return `Face ${face} has ${size} points, but a face needs at least 3.`;
}

function grown(labels: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(Math.max(needed, Math.ceil(1.5 * labels.length)));
  larger.set(labels);
  return larger;
}

/** The shortest face is `(0 1 2)`. */
const LEAST_FACE_BYTES = 7;

/** Reads `N( 4(0 1 2 3) ... )`. In a binary file, each face is a binary list of its own. */
export function readFaceList(scanner: Scanner, pointCount: number): Faces {
  const start = readLength(scanner);
  openText(scanner, start, LEAST_FACE_BYTES);
  const faceStarts = new Int32Array(start.length + 1);
  let facePoints: Int32Array = new Int32Array(4 * start.length);
  const outOfRange = (point: number): string => pointOutOfRange(point, pointCount);
  let filled = 0;
  for (let face = 0; face < start.length; face++) {
    const first = scanner.peek();
    if (first === CLOSE) throw wrongLength(scanner, start, face);
    if (first === OPEN || scanner.binary) {
      const { values } = readLabelList(scanner, pointCount, outOfRange);
      if (filled + values.length > facePoints.length)
        facePoints = grown(facePoints, filled + values.length);
      facePoints.set(values, filled);
      filled += values.length;
    } else {
      const size = scanner.label();
      scanner.expect(OPEN);
      for (let corner = 0; corner < size; corner++) {
        if (filled === facePoints.length) facePoints = grown(facePoints, filled + 1);
        const point = scanner.label();
        if (point >= pointCount) throw scanner.error(outOfRange(point));
        facePoints[filled++] = point;
      }
      scanner.expect(CLOSE);
    }
    faceStarts[face + 1] = filled;
    const size = filled - faceStarts[face];
    if (size < 3) throw scanner.error(tooFewPoints(face, size));
  }
  closeText(scanner, start);
  return {
    faceStarts,
    facePoints: filled === facePoints.length ? facePoints : facePoints.slice(0, filled),
  };
}

/** Reads the list of where each face starts, and then the list of all their points. */
export function readCompactFaceList(scanner: Scanner, pointCount: number): Faces {
  scanner.peek();
  const { offset } = scanner;
  const starts = readLabelList(scanner, 2 ** 31, (label) => `A face starts at ${label}.`);
  const points = readLabelList(scanner, pointCount, (point) => pointOutOfRange(point, pointCount));
  const [faceStarts, facePoints] = [starts.values, points.values];
  if (faceStarts[0] !== 0 || faceStarts.at(-1) !== facePoints.length) {
    const text = `The face offsets must run from 0 to ${points.length}, the length of the list after them.`;
    throw scanner.error(text, offset);
  }
  for (let face = 0; face < faceStarts.length - 1; face++) {
    const size = faceStarts[face + 1] - faceStarts[face];
    if (size < 3) throw scanner.error(tooFewPoints(face, size), offset);
  }
  return { faceStarts, facePoints };
}

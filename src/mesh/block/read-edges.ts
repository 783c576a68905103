import type { Dictionary } from '../../foam/dictionary.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import { cross, length, subtract } from '../vector.ts';
import { arcAbout, arcByAngle, arcThrough, bezier, bSpline } from './curves.ts';
import { catmullRomSpline, polyLine, type EdgeCurve } from './curves.ts';
import type { NamedList } from './read-blocks.ts';
import { projectedCurve, readSurfaces } from './surfaces.ts';

/** The curve that was given from one vertex to another, in that direction. */
export type CurveFinder = (from: number, to: number) => EdgeCurve | undefined;

type EdgeReader = (reader: TokenReader, start: Vector, end: Vector, whole: Dictionary) => EdgeCurve;

function throughPoints(curve: (knots: Vector[]) => EdgeCurve): EdgeReader {
  return (reader, start, end) => curve([start, ...reader.listOf((items) => items.vector()), end]);
}

function readArc(reader: TokenReader, start: Vector, end: Vector): EdgeCurve {
  const isAboutOrigin = reader.accept('origin');
  const number = reader.peek()?.kind === 'number' ? reader.number() : undefined;
  const vector = reader.vector();
  if (!isAboutOrigin && number !== undefined) {
    if (number === 0 || Math.abs(number) >= 360 || !length(cross(vector, subtract(end, start)))) {
      throw reader.error('An arc needs an angle between 0 and 360, and an axis across its chord.');
    }
    return arcByAngle(start, end, (number * Math.PI) / 180, vector);
  }
  if (number !== undefined && number <= 0) throw reader.error('The flatness must be above 0.');
  const arc = isAboutOrigin
    ? arcAbout(start, end, vector, number ?? 1)
    : arcThrough(start, vector, end);
  if (arc !== undefined) return arc;
  throw reader.error('This point is in line with the ends of the arc, so it defines no circle.');
}

const edgeTypes: Record<string, EdgeReader> = {
  arc: readArc,
  line: (_, start, end) => polyLine([start, end]),
  polyLine: throughPoints(polyLine),
  spline: throughPoints(catmullRomSpline),
  polySpline: throughPoints(catmullRomSpline),
  simpleSpline: throughPoints(catmullRomSpline),
  BSpline: throughPoints(bSpline),
  bezier: throughPoints(bezier),
  project: (reader, start, end, whole) => projectedCurve(start, end, readSurfaces(reader, whole)),
};

export function readEdges(dictionary: Dictionary, vertices: NamedList<Vector>): CurveFinder {
  const curves = new Map<string, EdgeCurve>();
  dictionary.find('edges')?.listOf((reader) => {
    const type = reader.choice(Object.keys(edgeTypes), 'edge type');
    const from = vertices.readIndex(reader);
    const to = vertices.readIndex(reader);
    const curve = edgeTypes[type](reader, vertices.items[from], vertices.items[to], dictionary);
    if (curves.has(`${from} ${to}`) || curves.has(`${to} ${from}`)) {
      throw reader.error(`The edge between vertices ${from} and ${to} is given twice.`);
    }
    curves.set(`${from} ${to}`, curve);
  });
  return (from, to) => curves.get(`${from} ${to}`);
}

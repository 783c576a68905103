import { unknownName } from '../../../expr/suggest.ts';
import type { Dictionary } from '../../../foam/dictionary.ts';
import type { Vector } from '../../../foam/poly-mesh.ts';
import { facesOf, fieldNames, fieldScale, type Flow } from '../fields.ts';
import { selectFields, selectPatches } from '../function-object.ts';
import type { BuildContext, FunctionType } from '../function-object.ts';
import { componentTitles } from '../recorder.ts';
import { valuesAt } from '../sampler.ts';
import { dot, length, normalise, vectorAt } from '../../../mesh/vector.ts';

/** Reduces one component over the faces. Weights are 1 without a `weightField`. */
type Reduction = (values: number[], areas: number[], weights: number[]) => number;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const times = (a: number[], b: number[]): number[] => a.map((value, face) => value * b[face]);

/** Zero where the weights cancel, as those of a flux do while the fluid is at rest. */
function mean(values: number[], weights: number[]): number {
  const total = sum(weights);
  return total === 0 ? 0 : sum(times(values, weights)) / total;
}

function variation(values: number[], areas: number[]): number {
  const average = mean(values, areas);
  const squares = values.map((value) => (value - average) ** 2);
  return average === 0 ? 0 : Math.sqrt(mean(squares, areas)) / average;
}

const reductions = new Map<string, Reduction>([
  ['sum', sum],
  ['orientedSum', sum],
  ['sumMag', (values) => sum(values.map(Math.abs))],
  ['min', (values) => values.reduce((a, b) => Math.min(a, b))],
  ['max', (values) => values.reduce((a, b) => Math.max(a, b))],
  ['average', (values) => sum(values) / values.length],
  ['areaAverage', mean],
  ['areaIntegrate', (values, areas) => sum(times(values, areas))],
  ['areaNormalAverage', mean],
  ['areaNormalIntegrate', (values, areas) => sum(times(values, areas))],
  ['CoV', variation],
  ['weightedSum', (values, _, weights) => sum(times(values, weights))],
  ['weightedAverage', (values, _, weights) => mean(values, weights)],
  ['weightedAreaAverage', (values, areas, weights) => mean(values, times(areas, weights))],
  ['weightedAreaIntegrate', (values, areas, weights) => sum(times(values, times(areas, weights)))],
]);

export const surfaceFieldValue: FunctionType = {
  name: 'surfaceFieldValue',
  summary: 'Flow rates, sums, averages, integrals and extrema over patches',
  build(settings, context) {
    const { recorder, problem } = context;
    const operation = settings.word('operation');
    const reduce = reductions.get(operation);
    const obstacle = unsupportedPart(settings, operation);
    if (obstacle !== undefined || !reduce) {
      const text = obstacle ?? unknownName('operation', operation, reductions.keys());
      context.note('ignored', settings, text);
      return undefined;
    }
    const selection =
      ['patch', 'patches', 'names'].map((keyword) => settings.find(keyword)).find(Boolean) ??
      settings.get('name');
    const faces = [...facesOf(selectPatches(selection, context))];
    if (faces.length === 0) throw selection.error('This patch has no faces.');
    const known = [...fieldNames(context.problem), 'phi', ...context.derivations.keys()];
    const names = selectFields(settings.get('fields'), context, known);
    const weightName = settings.choice('weightField', ['none', 'phi', 'p'], 'none');
    const factor = settings.number('scaleFactor', 1);
    if (names.length === 0) return undefined;
    noteFaceValues(settings, context);

    const areasIn = ({ geometry }: Flow['problem']): Vector[] =>
      faces.map((face) => vectorAt(geometry.faceAreas, face));
    const writesArea = settings.boolean('writeArea', false);
    const titles = names.map((name) => `${operation}(${name})`);
    const header = [
      recorder.comment('Region type', `patch ${selection.words().join(' ')}`),
      recorder.comment('Faces', String(faces.length)),
      recorder.comment('Area', sum(areasIn(problem).map(length))),
      recorder.comment('Scale factor', factor),
      ...(weightName === 'none' ? [] : [recorder.comment('Weight field', weightName)]),
      recorder.titles([...(writesArea ? ['Area'] : []), ...titles]),
    ];

    const measure = (flow: Flow): { areas: number[]; weights: number[]; results: number[][] } => {
      const areaVectors = areasIn(flow.problem);
      const areas = areaVectors.map(length);
      const weights =
        weightName === 'none' ? faces.map(() => 1) : faceValues(flow, weightName, faces).flat();
      const results = names.map((name) => {
        let values = faceValues(flow, name, faces);
        if (operation.startsWith('areaNormal')) values = normalParts(values, areaVectors);
        return values[0].map((_, component) => {
          const column = values.map((value) => value[component]);
          return factor * reduce(column, areas, weights);
        });
      });
      return { areas, weights, results };
    };
    return {
      on: 'write',
      monitors(flow) {
        const { areas, weights, results } = measure(flow);
        return names.flatMap((name, i) => {
          // The scale is what the operation gives for a typical change of the field on every face.
          const change =
            name === 'phi'
              ? sum(faces.map((face) => Math.abs(flow.state.flux[face]))) / faces.length
              : fieldScale(flow.field(name));
          const changes = faces.map(() => change);
          const scale = Math.abs(
            operation === 'CoV' ? factor : factor * reduce(changes, areas, weights.map(Math.abs)),
          );
          const columns = componentTitles(titles[i], results[i].length);
          return results[i].map((value, part) => ({ name: columns[part], value, scale }));
        });
      },
      record(step, flow) {
        const { areas, results } = measure(flow);
        const row = recorder.row(step, [...(writesArea ? [sum(areas)] : []), ...results]);
        recorder.append('surfaceFieldValue.dat', step, header, [row]);
        const columns = titles.flatMap((title, i) => componentTitles(title, results[i].length));
        recorder.plot(step, columns, results.flat());
      },
    };
  },
};

function unsupportedPart(settings: Dictionary, operation: string): string | undefined {
  const zone = ['faceZone', 'sampledSurface'].find((keyword) => settings.has(keyword));
  const region = settings.word('regionType', settings.word('select', zone ?? 'patch'));
  if (region !== 'patch' && region !== 'patches') return unknownName('region', region, ['patch']);
  const postOperation = settings.word('postOperation', 'none');
  if (postOperation !== 'none') return unknownName('postOperation', postOperation, ['none']);
  if (settings.has('weightFields')) return 'Only a single weightField is supported.';
  // The two forks disagree here: one applies the weight, and the other passes over it.
  if (settings.word('weightField', 'none') !== 'none' && !operation.startsWith('weighted')) {
    return 'A weightField needs one of the operations whose name starts with "weighted".';
  }
  return undefined;
}

function noteFaceValues(settings: Dictionary, context: BuildContext): void {
  if (!settings.boolean('writeFields', false)) return;
  context.note('ignored', settings.get('writeFields'), 'The values of the faces are not written.');
}

function faceValues(flow: Flow, name: string, faces: number[]): number[][] {
  if (name === 'phi') return faces.map((face) => [flow.state.flux[face]]);
  const { boundary, components } = flow.field(name);
  const internalCount = flow.problem.mesh.neighbour.length;
  return faces.map((face) => valuesAt(boundary, components, face - internalCount));
}

/** OpenFOAM keeps a vector's type, and puts its normal part first. */
function normalParts(values: number[][], areas: Vector[]): number[][] {
  if (values[0].length === 1) return values;
  return values.map((value, face) => [dot(vectorAt(value, 0), normalise(areas[face])), 0, 0]);
}

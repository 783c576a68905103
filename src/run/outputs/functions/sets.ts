import { unknownName } from '../../../expr/suggest.ts';
import type { Entry } from '../../../foam/dictionary.ts';
import { Dictionary } from '../../../foam/dictionary.ts';
import type { Vector } from '../../../foam/poly-mesh.ts';
import type { Field } from '../../types.ts';
import type { BuildContext, FunctionType } from '../function-object.ts';
import { csvLine } from '../text.ts';
import { length, subtract } from '../../../mesh/vector.ts';
import { readInterpolation, readSampledFields } from './interpolation.ts';
import { setTypes } from './set-points.ts';

const axes = ['distance', 'x', 'y', 'z', 'xyz'] as const;

interface SampleSet {
  readonly name: string;
  readonly axisTitles: readonly string[];
  readonly samples: readonly { point: Vector; cell: number; coordinates: readonly number[] }[];
}

export const sets: FunctionType = {
  name: 'sets',
  summary: 'Fields along lines or at listed points, one file for each time',
  build(settings, context) {
    const { recorder } = context;
    const names = readSampledFields(settings, context);
    const interpolate = readInterpolation(settings, context, 'cellPoint');
    const isCsv = readFormat(settings, context) === 'csv';
    const all = namedSets(settings.get('sets')).flatMap(
      ([name, set]) => readSet(name, set, context) ?? [],
    );
    if (names.length === 0 || all.length === 0) return undefined;

    function lines({ axisTitles, samples }: SampleSet, fields: Field[]): string[] {
      const rows = samples.map(({ point, cell, coordinates }) => {
        const values = fields.flatMap((field) => interpolate(field, cell, point));
        const texts = [...coordinates, ...values].map((value) => recorder.general([value]));
        return texts.join(isCsv ? ',' : ' \t');
      });
      return isCsv ? [csvLine([...axisTitles, ...fields.flatMap(csvTitles)]), ...rows] : rows;
    }

    return {
      on: 'write',
      record(step, flow) {
        const fields = names.map((name) => flow.field(name));
        // Scalars share one file, and vectors another.
        for (const components of new Set(fields.map((field) => field.components))) {
          const group = fields.filter((field) => field.components === components);
          for (const set of all) {
            const stem = [set.name, ...group.map((field) => field.name)].join('_');
            recorder.write(`${stem}.${isCsv ? 'csv' : 'xy'}`, step, lines(set, group));
          }
        }
      },
    };
  },
};

function csvTitles({ name, components }: Field): string[] {
  return components === 1 ? [name] : Array.from({ length: components }, (_, i) => `${name}_${i}`);
}

function readFormat(settings: Dictionary, context: BuildContext): string {
  const format = settings.word('setFormat', 'raw');
  if (format !== 'raw' && format !== 'csv') {
    const text = `Samples are written as raw, and not as ${format}. Supported: raw, csv.`;
    context.note('replaced', settings.get('setFormat'), text);
  }
  return format;
}

/** `sets` is a list of names and dictionaries, or in newer versions a dictionary of them. */
function namedSets(entry: Entry): [string, Dictionary][] {
  if (entry.isDictionary) {
    const members = entry.dictionary().entries.filter((member) => member.isDictionary);
    return members.map((member) => [member.keyword, member.dictionary()]);
  }
  const named = entry.listOf((items): [string, Dictionary] => {
    const name = items.word();
    return [name, Dictionary.from(items, name)];
  });
  if (new Set(named.map(([name]) => name)).size < named.length) {
    throw entry.error('Two sets have the same name, and would write the same file.');
  }
  return named;
}

function readSet(name: string, settings: Dictionary, context: BuildContext): SampleSet | undefined {
  const typeName = settings.word('type');
  const type = setTypes.get(typeName);
  if (!type) {
    context.note('ignored', settings, unknownName('set type', typeName, setTypes.keys()));
    return undefined;
  }
  const axis = settings.choice('axis', axes, 'distance');
  const { origin, points } = type(settings, context);
  const samples = points.flatMap((point) => {
    const cell = context.sampler.locate(point);
    const [x, y, z] = point;
    const distance = length(subtract(point, origin));
    const coordinates = { x: [x], y: [y], z: [z], xyz: point, distance: [distance] }[axis];
    return cell === undefined ? [] : { point, cell, coordinates };
  });
  if (samples.length > 0) return { name, axisTitles: axis === 'xyz' ? [...axis] : [axis], samples };
  context.note('ignored', settings, 'No point of this set is inside the mesh.');
  return undefined;
}

import type { Dictionary } from '../../foam/dictionary.ts';
import { resolvePatches } from '../../foam/field.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { fileExists } from '../../foam/read-bytes.ts';
import { readDictionary } from '../../foam/read-dictionary.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import type { LaplacianMotion, PointCondition } from '../../physics/motion/laplacian.ts';
import { LaplacianMover } from '../../physics/motion/laplacian.ts';
import type { Motion } from '../../physics/motion/moving-mesh.ts';
import type { RowWithEntries } from '../entries.ts';
import { chooseRow } from '../entries.ts';
import type { PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import { fieldPath, listTimes } from '../start.ts';
import { pointConditions } from './point-conditions.ts';

export interface SolverRow extends RowWithEntries {
  read(settings: Dictionary, context: PhysicsContext): Motion | Promise<Motion>;
}

export function laplacian(name: string, field: string, summary: string): SolverRow {
  const ofComponent = name.includes('Component');
  return {
    names: [name],
    summary: `${summary}, from the patches of \`${field}${ofComponent ? 'x' : ''}\``,
    required: ofComponent ? ['component', 'diffusivity'] : ['diffusivity'],
    async read(settings, context) {
      const axis = ofComponent ? settings.choice('component', ['x', 'y', 'z']) : '';
      const { mesh } = present(context.domain);
      const ofVelocity = name.startsWith('velocity');
      const diffusivity = settings
        .get('diffusivity')
        .read((reader) => readDiffusivity(reader, mesh));
      const patches = await readPointConditions(
        field + axis,
        axis ? 'xyz'.indexOf(axis) : undefined,
        ofVelocity,
        context,
      );
      return (built) => new LaplacianMover({ ofVelocity, diffusivity, patches }, built);
    },
  };
}

function readDiffusivity(reader: TokenReader, mesh: PolyMesh): LaplacianMotion['diffusivity'] {
  const name = reader.choice(
    ['uniform', 'directional', 'inverseDistance', 'quadratic'],
    'diffusivity',
  );
  if (name === 'uniform') return { axes: [1, 1, 1], from: [], power: 0 };
  if (name === 'quadratic') {
    const {
      axes: [x, y, z],
      from,
      power,
    } = readDiffusivity(reader, mesh);
    return { axes: [x * x, y * y, z * z], from, power: 2 * power };
  }
  if (name === 'directional') {
    const axes = reader.vector();
    if (axes.some((part) => part < 0) || !axes.some(Boolean))
      throw reader.error('A diffusivity must be above 0.');
    return { axes, from: [], power: 0 };
  }
  const patterns = reader.listOf((items) => items.word());
  const from = mesh.patches.flatMap(({ name }, patch) =>
    patterns.some((pattern) => matchesPattern(pattern, name)) ? patch : [],
  );
  if (from.length === 0) throw reader.error('This names no patch.');
  return { axes: [1, 1, 1], from, power: 1 };
}

/** Results do not hold the field, so a restart takes it from the latest folder that does. */
async function readPointConditions(
  name: string,
  component: number | undefined,
  ofVelocity: boolean,
  context: PhysicsContext,
): Promise<PointCondition[]> {
  const { files, fields, span } = context;
  const earlier = (await listTimes(files))
    .filter(({ time }) => time <= span.start)
    .map((folder) => folder.name);
  let path = await fields.path(name);
  for (const folder of [...earlier.reverse(), '0.orig']) {
    if (!(await fileExists(files, path))) path = await fieldPath(files, folder, name);
  }
  const field = await readDictionary(
    files,
    (await fileExists(files, path)) ? path : await fields.path(name),
  );
  const conditions: PointCondition[] = [];
  for (const dictionary of resolvePatches(
    field.dictionary('boundaryField'),
    present(context.domain).mesh.patches,
  )) {
    const type = dictionary.get('type');
    const rows = pointConditions.filter(
      ({ displaces }) => !displaces || (!ofVelocity && component === undefined),
    );
    conditions.push(
      await chooseRow(rows, type.word(), 'point condition', type).read({
        ...context,
        dictionary,
        component,
      }),
    );
  }
  return conditions;
}

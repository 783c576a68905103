import type { Entry } from '../../foam/dictionary.ts';
import { InputError } from '../../foam/errors.ts';
import { readExpression } from '../../foam/expression-entry.ts';
import { fileExists } from '../../foam/read-bytes.ts';
import { readMeshPoints } from '../../foam/read-poly-mesh.ts';
import { chooseFrame } from '../../fv/frame.ts';
import { distance, transform, vectorAt } from '../../mesh/vector.ts';
import type { Motion } from '../../physics/motion/moving-mesh.ts';
import { movingMeshModel } from '../../physics/motion/moving-mesh.ts';
import { chooseRow, findAny, getAny } from '../entries.ts';
import { readFeatureFiles } from '../models.ts';
import type { PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import type { SolverRow } from './read-laplacian.ts';
import { laplacian } from './read-laplacian.ts';
import { displacements, readRigidMotion } from './rigid-motions.ts';

export const motionFile = 'constant/dynamicMeshDict';

export const motionSolvers: readonly SolverRow[] = [
  {
    names: ['solidBody'],
    summary: 'The whole mesh, as a rigid body',
    required: ['solidBodyMotionFunction'],
    async read(settings, context) {
      const zone = findAny(settings, 'cellZone', 'cellSet');
      if (zone && !['none', 'all'].includes(zone.word()))
        throw zone.error('A zone cannot slide past its neighbours. Only the whole mesh can move.');
      const motion = await readRigidMotion(settings, context);
      return prescribed(
        (time, origins) => displacements(motion(time), origins),
        settings.get('solidBodyMotionFunction'),
        context,
      );
    },
  },
  {
    names: ['expression'],
    summary:
      "Millrace's own: each point's displacement, as an expression of first position and time",
    required: ['displacement'],
    optional: ['variables'],
    read(settings, context) {
      const expression = readExpression(settings, 'displacement', { type: 'vector' });
      return prescribed(
        (time, positions) => expression.evaluate({ positions, time }),
        settings.get('displacement'),
        context,
      );
    },
  },
  laplacian('displacementLaplacian', 'pointDisplacement', 'Diffuses displacement'),
  laplacian('displacementComponentLaplacian', 'pointDisplacement', 'Diffuses one component of it'),
  laplacian('velocityLaplacian', 'pointMotionU', 'Diffuses velocity'),
  laplacian('velocityComponentLaplacian', 'pointMotionU', 'Diffuses one component of it'),
];

export async function readMotion(context: PhysicsContext): Promise<void> {
  const { physics, span, report } = context;
  const [file] = await readFeatureFiles(context, 'meshMotion', [motionFile]);
  if (!file) return;
  file.optionalDictionary('topoChanger')?.get('type').choice(['none'], 'change of topology');
  const mover = file.optionalDictionary('mover');
  const kinds = [
    'staticFvMesh',
    'none',
    'dynamicMotionSolverFvMesh',
    'motionSolver',
    'solidBodyMotionFvMesh',
  ];
  const kind =
    (mover?.get('type') ?? file.find('dynamicFvMesh'))?.choice(kinds, 'moving mesh') ?? 'none';
  if (kinds.indexOf(kind) < 2) return;

  const settings = mover ?? file;
  const entry =
    kind === 'solidBodyMotionFvMesh'
      ? file.get('dynamicFvMesh')
      : getAny(settings, 'motionSolver', 'solver');
  const row =
    entry.keyword === 'dynamicFvMesh'
      ? motionSolvers[0]
      : chooseRow(motionSolvers, entry.word(), 'motion solver', entry);
  if (span.steady) throw entry.error('A moving mesh needs a time scheme.');
  if (physics.hasInterface && row !== motionSolvers[0])
    throw entry.error('With a free surface, the mesh can only move as a rigid body.');
  if (physics.rotates) throw entry.error('A moving mesh cannot have rotating frames too.');
  const motion = await row.read(
    settings.optionalDictionary(`${entry.word()}Coeffs`) ?? settings,
    context,
  );
  physics.points = await readMovedPoints(context);
  physics.models.push(movingMeshModel(motion));
  const samples = context.settings.functions?.entries.find(
    (each) => each.isDictionary && /^(probes|sets)$/.test(each.dictionary().word('type', '')),
  );
  if (samples)
    report.note(
      'replaced',
      samples,
      'Probes and lines move with the mesh, from their places in constant/polyMesh.',
    );
}

function prescribed(
  displacement: (time: number, origins: Float64Array) => Float64Array,
  entry: Entry,
  { domain, span }: PhysicsContext,
): Motion {
  const { mesh, geometry } = present(domain);
  const frame = chooseFrame(mesh, geometry);
  // An irrational share of the run misses the zeros of a wave.
  for (const time of [span.start + Math.SQRT1_2 * (span.end - span.start), span.end]) {
    const moved = displacement(time, mesh.points);
    for (let point = 0; 3 * point < moved.length; point++) {
      const own = vectorAt(moved, point);
      if (distance(own, transform(frame.projection, own)) > 1e-9 * frame.length)
        throw entry.error('This moves a 2D mesh out of its plane.');
    }
  }
  return () => ({
    pointsAfter: ({ time }) =>
      displacement(time, mesh.points).map((change, i) => mesh.points[i] + change),
  });
}

async function readMovedPoints({
  files,
  fields,
  domain,
}: PhysicsContext): Promise<Float64Array | undefined> {
  const folder = `${fields.folder}/polyMesh`;
  if (!(await fileExists(files, `${folder}/points`))) return undefined;
  const [points, { length }] = [await readMeshPoints(files, folder), present(domain).mesh.points];
  if (points.length === length) return points;
  throw new InputError({
    file: `${folder}/points`,
    text: `There are ${points.length / 3} points, but the mesh has ${length / 3}.`,
  });
}

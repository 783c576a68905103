import { didYouMean } from '../../expr/suggest.ts';
import type { Dictionary } from '../../foam/dictionary.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import { rotatingFrameModel } from '../../physics/motion/rotating-frame.ts';
import { getAny } from '../entries.ts';
import { readFeatureFiles } from '../models.ts';
import type { PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import { selectCells } from '../sources/selection.ts';
import { readTimeFunction } from '../time-functions.ts';
import { units } from '../units.ts';
import { readAxis } from './rigid-motions.ts';

export async function readRotation(context: PhysicsContext): Promise<void> {
  const [file] = await readFeatureFiles(context, 'rotatingZones', [
    'constant/MRFProperties',
    'constant/MRFZones',
  ]);
  for (const entry of file?.entries ?? []) {
    await context.report.attemptAsync(async () => {
      if (entry.isDictionary && entry.dictionary().boolean('active', true))
        await readZone(entry.dictionary(), context);
    });
  }
}

async function readZone(zone: Dictionary, context: PhysicsContext): Promise<void> {
  const [origin, axis] = [zone.vector('origin'), readAxis(zone)];
  const entry = getAny(zone, 'omega', 'rpm');
  const omega = await readTimeFunction(entry, { type: 'scalar', dimensions: units.rate }, context);
  const toRadians = entry.keyword === 'rpm' ? Math.PI / 30 : 1;
  const domain = present(context.domain);
  const cells = await selectCells(zone, domain, context);

  const { patches } = domain.mesh;
  const patterns = zone.words('nonRotatingPatches', []);
  const matches = (pattern: string, patch: (typeof patches)[number]): boolean =>
    [patch.name, ...patch.groups].some((name) => matchesPattern(pattern, name));
  const unknown = patterns.find((pattern) => !patches.some((patch) => matches(pattern, patch)));
  if (unknown !== undefined) {
    throw zone.error(
      `No patch matches "${unknown}".${didYouMean(
        unknown,
        patches.map(({ name }) => name),
      )}`,
      'nonRotatingPatches',
    );
  }
  const walls = patches.flatMap((patch, index) =>
    /wall$/i.test(patch.type) && !patterns.some((pattern) => matches(pattern, patch)) ? index : [],
  );
  context.physics.rotates = true;
  context.physics.models.push(
    rotatingFrameModel({
      cells,
      origin,
      axis,
      walls,
      rate: (time) => toRadians * omega.at(time)[0],
    }),
  );
}

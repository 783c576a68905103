import { fieldScale } from '../fields.ts';
import type { FunctionType } from '../function-object.ts';
import { componentTitles } from '../recorder.ts';
import { readInterpolation, readSampledFields } from './interpolation.ts';

/** What OpenFOAM writes for a probe outside the mesh. */
const unset = -1e300;

export const probes: FunctionType = {
  name: 'probes',
  summary: 'Fields at fixed points, against time',
  build(settings, context) {
    const { recorder, sampler } = context;
    const names = readSampledFields(settings, context);
    const interpolate = readInterpolation(settings, context, 'cell');
    const entry = settings.find('points') ?? settings.get('probeLocations');
    const points = entry.listOf((items) => items.vector());
    const cells = points.map((point) => sampler.locate(point));
    const outside = points.filter((_, probe) => cells[probe] === undefined);
    if (outside.length > 0) {
      const places = outside.map((point) => recorder.general(point)).join(', ');
      context.note('ignored', entry, `These probes are outside the mesh: ${places}.`);
    }
    if (names.length === 0 || points.length === 0) return undefined;

    const width = context.precision + 7;
    const header = [
      ...points.map((point, probe) => {
        const remark = cells[probe] === undefined ? '  # Not Found' : '';
        return `# Probe ${probe} ${recorder.general(point)}${remark}`;
      }),
      ['#'.concat('Probe'.padStart(width - 1)), ...points.keys()]
        .map((title) => String(title).padStart(width))
        .join(' '),
      `#${'Time'.padStart(width - 1)}`,
    ];
    // OpenFOAM pads only the first token of a value, which for a vector is its bracket.
    const padded = (value: number[]): string =>
      value.length === 1
        ? recorder.general(value).padStart(width)
        : ' '.repeat(width - 1) + recorder.general(value);
    const found = [...points.keys()].filter((probe) => cells[probe] !== undefined);

    return {
      on: 'write',
      record(step, flow) {
        for (const field of names.map((name) => flow.field(name))) {
          const values = cells.map((cell, probe) =>
            cell === undefined
              ? new Array<number>(field.components).fill(unset)
              : interpolate(field, cell, points[probe]),
          );
          const row = [step.name.padStart(width), ...values.map(padded)].join(' ');
          recorder.append(field.name, step, header, [row]);
          if (found.length === 0) continue;
          const titles = componentTitles(field.name, field.components);
          const columns = found.flatMap((probe) => titles.map((title) => `${title} ${probe}`));
          const numbers = found.flatMap((probe) => values[probe]);
          recorder.plot(step, columns, numbers, field.name);
        }
      },
      monitors:
        found.length === 0
          ? undefined
          : (flow) =>
              names.flatMap((name) => {
                const field = flow.field(name);
                const scale = fieldScale(field);
                const titles = componentTitles(name, field.components);
                return cells.flatMap((cell, probe) => {
                  const values = cell === undefined ? [] : interpolate(field, cell, points[probe]);
                  return values.map((value, i) => ({
                    name: `${probe}.${titles[i]}`,
                    value,
                    scale,
                  }));
                });
              }),
    };
  },
};

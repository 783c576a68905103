import type { Dictionary } from '../../../foam/dictionary.ts';
import type { Vector } from '../../../foam/poly-mesh.ts';
import { facesOf, fieldNames, hasDensity, type Flow } from '../fields.ts';
import { positive, selectPatches } from '../function-object.ts';
import type { BuildContext, FunctionType } from '../function-object.ts';
import { componentTitles } from '../recorder.ts';
import {
  add,
  cross,
  dot,
  length,
  scale,
  subtract,
  normalise,
  vectorAt,
} from '../../../mesh/vector.ts';

const zero: Vector = [0, 0, 0];
const parts = ['total', 'pressure', 'viscous'] as const;
type Load = Record<(typeof parts)[number], Vector>;

/** In newtons, and newton metres about the body's centre. */
interface Loads {
  readonly force: Load;
  readonly moment: Load;
  /** The sizes that changes of any of their components are measured against. */
  readonly scales: { readonly force: number; readonly moment: number };
}

/** Where the forces on the faces cancel, as on a rotor, this share of their sizes is the scale. */
const cancelledShare = 0.02;

interface Body {
  readonly centre: Vector;
  loads(flow: Flow): Loads;
}

export const forces: FunctionType = {
  name: 'forces',
  summary: 'Pressure and viscous force and moment on patches',
  build(settings, context) {
    const { recorder } = context;
    const body = readBody(settings, context);
    const titles = parts.map((part) => componentTitles(part, 3));
    const header = (title: string): string[] => [
      recorder.comment(title),
      recorder.comment('CofR', body.centre),
      '#',
      recorder.titles(titles.map((group) => `(${group.join(' ')})`)),
    ];
    const headers = { force: header('Force'), moment: header('Moment') };
    return {
      on: 'write',
      monitors(flow) {
        const loads = body.loads(flow);
        return (['force', 'moment'] as const).flatMap((kind) =>
          parts.flatMap((part, i) =>
            loads[kind][part].map((value, axis) => ({
              name: `${kind}.${titles[i][axis]}`,
              value,
              scale: loads.scales[kind],
              isDetail: kind === 'moment' || part !== 'total',
            })),
          ),
        );
      },
      record(step, flow) {
        const loads = body.loads(flow);
        for (const kind of ['force', 'moment'] as const) {
          const cells = parts.map((part) => loads[kind][part]);
          recorder.append(`${kind}.dat`, step, headers[kind], [recorder.row(step, cells)]);
          recorder.plot(step, titles.flat(), cells.flat(), kind);
        }
      },
    };
  },
};

const coefficientNames = ['Cd', 'Cs', 'Cl', 'CmRoll', 'CmPitch', 'CmYaw'];
const axleNames = ['Cd(f)', 'Cd(r)', 'Cs(f)', 'Cs(r)', 'Cl(f)', 'Cl(r)'];

export const forceCoeffs: FunctionType = {
  name: 'forceCoeffs',
  summary: 'Drag, side, lift and moment coefficients of patches',
  build(settings, context) {
    const { recorder } = context;
    const body = readBody(settings, context);
    const [drag, side, lift] = readAxes(settings, context);
    const speed = positive(settings, 'magUInf');
    const chord = positive(settings, 'lRef');
    const area = positive(settings, 'Aref');
    const referenceForce = 0.5 * positive(settings, 'rhoInf') * speed * speed * area;
    const stated = {
      ...{ dragDir: drag, sideDir: side, liftDir: lift },
      ...{ rollAxis: drag, pitchAxis: side, yawAxis: lift },
      ...{ magUInf: speed, lRef: chord, Aref: area, CofR: body.centre },
    };
    const header = [
      recorder.comment('Force coefficients'),
      ...Object.entries(stated).map(([label, value]) => recorder.comment(label, value)),
      '#',
      recorder.titles([...coefficientNames, ...axleNames]),
    ];
    const references = { force: referenceForce, moment: referenceForce * chord };
    const along = (loads: Loads, kind: 'force' | 'moment'): number[] =>
      [drag, side, lift].map((axis) => dot(loads[kind].total, axis) / references[kind]);
    return {
      on: 'execute',
      monitors(flow) {
        const loads = body.loads(flow);
        return (['force', 'moment'] as const).flatMap((kind, i) =>
          along(loads, kind).map((value, axis) => ({
            name: coefficientNames[3 * i + axis],
            value,
            scale: loads.scales[kind] / references[kind],
            isDetail: kind === 'moment',
          })),
        );
      },
      record(step, flow) {
        const loads = body.loads(flow);
        const coefficients = [...along(loads, 'force'), ...along(loads, 'moment')];
        const [cd, cs, cl, roll, pitch, yaw] = coefficients;
        const axles = [frontAndRear(cd, roll), frontAndRear(cs, yaw), frontAndRear(cl, pitch)];
        const row = recorder.row(step, [...coefficients, ...axles.flat()]);
        recorder.append('coefficient.dat', step, header, [row]);
        recorder.plot(step, coefficientNames, coefficients);
      },
    };
  },
};

function frontAndRear(force: number, moment: number): number[] {
  return [force / 2 + moment, force / 2 - moment];
}

function readBody(settings: Dictionary, context: BuildContext): Body {
  const patches = selectPatches(settings.get('patches'), context);
  if (!fieldNames(context.problem).includes('p'))
    throw settings.error('This case has no pressure.');
  // pRef is in pascals, and the solved pressure may be kinematic.
  const density = hasDensity(context.problem) ? 1 : positive(settings, 'rhoInf');
  const level = settings.number('pRef', 0) / density;
  const system = settings.find('coordinateSystem');
  if (system) throw system.error('Give CofR instead, and dragDir and liftDir for coefficients.');
  const centre = settings.vector('CofR');
  if (settings.boolean('porosity', false)) {
    throw settings.error('The force on porous zones is not supported.', 'porosity');
  }
  const bins = settings.find('binData');
  if (bins) context.note('ignored', bins, 'Only the sum over all bins is written.');
  if (settings.boolean('writeFields', false)) {
    context.note('ignored', settings.get('writeFields'), 'Only the sums are written.');
  }

  function sumLoads(flow: Flow): Loads {
    const { mesh, geometry } = flow.problem;
    const force = { total: zero, pressure: zero, viscous: zero };
    const moment = { ...force };
    const sums = { area: 0, arm: 0, pressure: 0, squares: 0, viscous: 0 };
    for (const face of facesOf(patches)) {
      const area = vectorAt(geometry.faceAreas, face);
      const arm = subtract(vectorAt(geometry.faceCentres, face), centre);
      const gauge = flow.field('p').boundary[face - mesh.neighbour.length] - level;
      const pressure = scale(area, density * gauge);
      const viscous = scale(flow.viscousStress(face), density * length(area));
      const onFace = { total: add(pressure, viscous), pressure, viscous };
      for (const part of parts) {
        force[part] = add(force[part], onFace[part]);
        moment[part] = add(moment[part], cross(arm, onFace[part]));
      }
      const size = length(area);
      sums.area += size;
      sums.arm += size * length(arm);
      sums.pressure += size * gauge;
      sums.squares += size * gauge ** 2;
      sums.viscous += length(viscous);
    }
    // The area times the standard deviation of the pressure, whose level does not count.
    const varying = density * Math.sqrt(Math.max(sums.area * sums.squares - sums.pressure ** 2, 0));
    const whole = Math.max(length(force.total), cancelledShare * (varying + sums.viscous));
    const leverage = sums.area > 0 ? sums.arm / sums.area : 0;
    const scales = { force: whole, moment: Math.max(length(moment.total), whole * leverage) };
    return { force, moment, scales };
  }

  const known = new WeakMap<Flow, Loads>();
  function loads(flow: Flow): Loads {
    const summed = known.get(flow) ?? sumLoads(flow);
    known.set(flow, summed);
    return summed;
  }
  return { centre, loads };
}

/** Drag, side and lift directions, right-handed in that order. */
function readAxes(settings: Dictionary, context: BuildContext): Vector[] {
  const drag = normalise(settings.vector('dragDir'));
  const lift = normalise(settings.vector('liftDir'));
  const side = cross(lift, drag);
  // Directions at an angle of attack are typed with few digits.
  if (length(side) < 0.999) {
    throw settings.error('dragDir and liftDir must be at right angles, and not zero.', 'liftDir');
  }
  const pitchAxis = settings.find('pitchAxis');
  if (pitchAxis && dot(normalise(pitchAxis.vector()), side) < 0.999) {
    const text = `CmPitch is taken about liftDir × dragDir, ${context.recorder.general(normalise(side))}, as in openfoam.com's versions.`;
    context.note('replaced', pitchAxis, text);
  }
  return [drag, normalise(side), lift];
}

import type { Face, FaceFormula } from '../fv/face.ts';
import {
  boundaryReadout,
  fieldReadout,
  fluxReadout,
  readAll,
  readoutOfAll,
} from '../fv/readout.ts';
import { f } from '../symbolic/formula.ts';
import { faceStress } from '../physics/flow/equations.ts';
import type { Discretisation } from '../physics/discretisation.ts';
import type { FlowFields } from './solver-types.ts';

export type ResultReader = () => Promise<Omit<FlowFields, 'time' | 'memory'>>;

/** Builds all that copies a state to the host. */
export function resultReader(discretisation: Discretisation): ResultReader {
  const { problem, domain, flow, models } = discretisation;
  const infos = (problem.models ?? []).flatMap(({ fields }) => fields);
  const outputs = infos.map(({ name, components }) => {
    const value = discretisation.fieldNamed(name);
    if (!value) throw new Error(`No model has given the field ${name} a value.`);
    return fieldReadout(domain, value, components === 6);
  });
  const formulas: Record<string, FaceFormula> = Object.assign(
    models.length > 0 && !problem.frozen
      ? { viscousStress: (face: Face) => faceStress(flow, face) }
      : {},
    ...models.map((model) => model.onBoundary),
  );
  const face = domain.faces.get('boundary');
  const onFaces = Object.values(formulas).map((formula) =>
    boundaryReadout(domain, formula, face ? formula(face).length : 3),
  );
  const readouts = [
    fieldReadout(domain, flow.velocity.value),
    fieldReadout(domain, f`${flow.pressure} - ${flow.hydrostaticPressure}`),
    fluxReadout(domain, (each) => flow.writtenFlux(each)),
    readoutOfAll(outputs),
    readoutOfAll(onFaces),
  ] as const;

  return async () => {
    const [velocity, pressure, flux, fields, faceValues] = await readAll(domain, readouts);
    const pressures = [pressure, ...fields.filter((_, i) => infos[i].name === 'p')];
    if (!flow.compressible && !problem.frozen) flow.regions.shiftToReference(pressures);
    const state = {
      ...{ velocity: velocity.cells, boundaryVelocity: velocity.boundary, flux },
      ...{ pressure: pressure.cells, boundaryPressure: pressure.boundary },
    };
    if (models.length === 0) return state;
    return {
      ...state,
      outputs: infos.map(({ name, components, dimensions }, i) => ({
        name,
        components,
        dimensions,
        ...fields[i],
      })),
      others: Object.fromEntries(infos.map(({ name }, i) => [name, fields[i].cells])),
      onBoundary: Object.fromEntries(Object.keys(formulas).map((name, i) => [name, faceValues[i]])),
      points: domain.moving ? domain.host.mesh.points : undefined,
    };
  };
}

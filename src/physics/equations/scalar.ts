import { faceMean } from '../../fv/fluxes.ts';
import { f } from '../../symbolic/formula.ts';
import type { FieldInput, TransportSchemes } from '../field-input.ts';
import type { Model } from '../model.ts';
import { transport } from '../transport.ts';

/** Its diffusivity is `constant` + `laminar` * viscosity + `turbulent` * eddy viscosity. */
export interface PassiveScalar {
  readonly field: FieldInput;
  readonly schemes: TransportSchemes;
  readonly constant: number;
  readonly laminar: number;
  readonly turbulent: number;
}

export function passiveScalarModel({
  field,
  schemes,
  constant,
  laminar,
  turbulent,
}: PassiveScalar): Model {
  return {
    name: `the scalar ${field.name}`,
    fields: [field],
    build(context) {
      const { flow } = context;
      const { unknown } = context.unknown(field, { gradient: schemes.gradient });
      const equation = transport(context, {
        ...{ unknown, schemes },
        diffusivity(face) {
          const viscous = f`${laminar} * ${flow.viscosity} + ${turbulent} * ${flow.eddyViscosity}`;
          const own = flow.compressible ? viscous : f`${viscous} / ${flow.density}`;
          return faceMean(face, f`${constant} + ${own}`, schemes.diffusion);
        },
      });
      return [{ blocks: [[equation]] }];
    },
  };
}

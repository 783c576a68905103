// Parts that the cases of several physics share.
import type { Axis, Plan } from '../support/blocks.ts';
import { grid, toBothEnds } from '../support/blocks.ts';
import type { Spec } from '../support/spec.ts';
import { fixed } from '../support/spec.ts';
import type { Variation } from './variation.ts';

export const newtonian = (nu: number): string => `transportModel Newtonian; nu ${nu};`;
export const outflow = 'inletOutlet; inletValue uniform (0 0 0); value uniform (0 0 0)';
export const periodic = { left: 'left cyclic', right: 'right cyclic' };
export const onAxis = { bottom: 'axis patch' };
/** For turbulence: where the flow crosses faces beside a wall, numerical diffusion rivals the wall's shear. */
export const wallLayers = { layers: 4 };
export const mirrored = 'middle symmetryPlane';

/** From `inlet` along x to `outlet`, between `walls`. `on` changes or adds conditions of U. */
export function ductFlow(
  vary: Variation,
  mesh: Pick<Spec, 'mesh' | 'gradient'>,
  speed: number,
  transportProperties: string,
  on: Record<string, string> = {},
): Spec {
  return {
    application: 'simpleFoam',
    ...mesh,
    constant: { transportProperties },
    fields: {
      U: {
        first: vary.firstVelocity([speed, 0]),
        on: { '".*"': 'noSlip', inlet: fixed([speed, 0, 0]), '"outlet.*"': outflow, ...on },
      },
      p: { first: 0, on: { '"outlet.*"': fixed(0) } },
    },
  };
}

/** A spec with more dictionaries, fields and schemes. */
export function extended(spec: Spec, more: Partial<Spec>): Spec {
  return {
    ...spec,
    ...more,
    constant: { ...spec.constant, ...more.constant },
    fields: { ...spec.fields, ...more.fields },
    div: `${spec.div ?? ''} ${more.div ?? ''}`,
  };
}

/** Between y = -0.5 and 0.5. */
export const channelPlan = (vary: Variation, length: number): Plan =>
  grid(
    [0, [length, vary.cells(44), vary.between(1, 4)]],
    [-0.5, [0.5, vary.cells(20), toBothEnds(vary.between(1, 2.5))]],
  );

/** Of diameter 1, for a wedge. */
export const pipePlan = (vary: Variation, length: number): Plan =>
  grid(
    [0, [length, vary.cells(36), vary.between(1, 4)]],
    [0, [0.5, vary.cells(20), vary.between(0.4, 1)]],
    { patches: onAxis },
  );

/** A step of height 1 at x = 0, under a duct of this height. */
export function stepPlan(vary: Variation, height: number): Plan {
  const x: Axis = [-3, [0, vary.cells(10), 0.4], [24, vary.cells(56), vary.between(4, 8)]];
  return grid(
    x,
    [0, [1, vary.cells(10)], [1 + height, vary.cells(8 + 2 * height), height > 1 ? 2 : 1]],
    { blocks: { '0 0': 'hole' } },
  );
}

export const meanVelocityForce = (speed: number): string =>
  `drive { type meanVelocityForce; selectionMode all; fields (U); Ubar (${speed} 0 0); }`;

export type Closure = 'kEpsilon' | 'realizableKE' | 'kOmegaSST' | 'SpalartAllmaras';

export interface Turbulence {
  readonly model: Closure;
  /** Of the fluid that enters. */
  readonly k: number;
  readonly nut: number;
  readonly resolved?: boolean;
  readonly walls?: string;
}

/** An intensity of 5%, and a mixing length of 0.07 of the size. */
export function inletTurbulence(speed: number, size = 1): Pick<Turbulence, 'k' | 'nut'> {
  const k = 1.5 * (0.05 * speed) ** 2;
  return { k, nut: 0.09 ** 0.25 * Math.sqrt(k) * 0.07 * size };
}

/** The first k and nut are each off by up to two decades from those that enter. */
export function turbulent(
  vary: Variation,
  spec: Spec,
  { model, k, nut, resolved = false, walls = 'walls' }: Turbulence,
): Spec {
  const [firstK, firstNut] = [
    k * vary.number('first k ×', 0.01, 10),
    nut * vary.number('first nut ×', 0.01, 100),
  ];
  const field = (entering: number, first: number, wall: string): Spec['fields'][string] => ({
    first,
    on: {
      '"inlet.*"': fixed(entering),
      '"outlet.*|far"': `inletOutlet; inletValue uniform ${entering}; value uniform ${entering}`,
      [walls]: wall === 'zero' ? fixed(0) : `${wall}; value uniform ${first}`,
    },
  });
  const energy = field(k, firstK, resolved ? 'zero' : 'kqRWallFunction');
  const dissipation = {
    k: energy,
    epsilon: field((0.09 * k * k) / nut, (0.09 * firstK ** 2) / firstNut, 'epsilonWallFunction'),
  };
  const byModel: Record<Closure, Spec['fields']> = {
    kEpsilon: dissipation,
    realizableKE: dissipation,
    kOmegaSST: { k: energy, omega: field(k / nut, firstK / firstNut, 'omegaWallFunction') },
    SpalartAllmaras: { nuTilda: field(nut, firstNut, 'zero') },
  };
  const fields = byModel[model];
  const law = resolved ? 'nutLowRe' : model === 'SpalartAllmaras' ? 'nutUSpalding' : 'nutk';
  const scheme = vary.pick('upwind', 'limitedLinear 1');
  return extended(spec, {
    constant: {
      turbulenceProperties: `simulationType RAS; RAS { RASModel ${model}; turbulence on; }`,
    },
    fields: {
      ...fields,
      nut: {
        first: 0,
        on: {
          '".*"': 'calculated; value uniform 0',
          [walls]: `${law}WallFunction; value uniform 0`,
        },
      },
    },
    div: Object.keys(fields)
      .map((name) => `div(phi,${name}) bounded Gauss ${scheme};`)
      .join(' '),
  });
}

import type { Dimensions } from '../foam/dimensions.ts';

export const units = {
  none: [0, 0, 0, 0, 0, 0, 0],
  time: [0, 0, 1, 0, 0, 0, 0],
  rate: [0, 0, -1, 0, 0, 0, 0],
  velocity: [0, 1, -1, 0, 0, 0, 0],
  kinematicPressure: [0, 2, -2, 0, 0, 0, 0],
  kinematicViscosity: [0, 2, -1, 0, 0, 0, 0],
  volumeFlow: [0, 3, -1, 0, 0, 0, 0],
  massFlow: [1, 0, -1, 0, 0, 0, 0],
  perLength: [0, -1, 0, 0, 0, 0, 0],
  perArea: [0, -2, 0, 0, 0, 0, 0],
} as const satisfies Record<string, Dimensions>;

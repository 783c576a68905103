import {
  interpolateCividis,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
  schemeObservable10,
} from 'd3-scale-chromatic';

/** Each gives a CSS colour for a fraction from 0 to 1. */
export const colourMaps = {
  Viridis: interpolateViridis,
  Inferno: interpolateInferno,
  Cividis: interpolateCividis,
  'Blue–red': (fraction: number): string => interpolateRdBu(1 - fraction),
  Turbo: interpolateTurbo,
};

export type ColourMapName = keyof typeof colourMaps;

/** Tells patches and curves apart. */
export function categoryColour(index: number): string {
  return schemeObservable10[index % schemeObservable10.length];
}

export const categoryCount = schemeObservable10.length;

/** The rows of the renderer's colour texture. Category i lies at the fraction (i + 0.5) / count. */
export const colourRows = {
  ...colourMaps,
  categories: (fraction: number): string => categoryColour(Math.floor(fraction * categoryCount)),
};

/** Red, green and blue from 0 to 255, of a colour written `#rrggbb` or `rgb(r, g, b)`. */
export function channels(colour: string): number[] {
  if (colour.startsWith('#')) {
    return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  }
  return colour.slice('rgb('.length, -1).split(',').map(Number);
}

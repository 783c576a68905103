import type { Example } from '../../case/examples.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import { addScaled, dot, subtract } from '../../mesh/vector.ts';
import type { ColourMapName } from '../render/colour-maps.ts';
import { extentAlong, ontoPlane, planeAxes } from '../scene/space.ts';
import type { Box, Domain, Plane, Quantity, SceneRequest } from '../scene/types.ts';
import type { Loaded } from './session.ts';

export interface ViewSettings {
  /** Undefined for the magnitude of the case's first field. */
  readonly quantity?: Quantity;
  readonly colourMap: ColourMapName;
  /** Either end of the legend; the field's own where undefined. */
  readonly least?: number;
  readonly most?: number;
  /** Lets no singular corner take up the colour map. */
  readonly clipOutliers: boolean;
  readonly smooth: boolean;
  readonly bands: boolean;
  readonly edges: boolean;
  readonly streamlines: boolean;
  /** In 3D, even when there is a cut plane for them to lie in. */
  readonly streamlinesInVolume: boolean;
  readonly arrows: boolean;
  readonly density: number;
  readonly patches: boolean;
  readonly hiddenPatches: readonly string[];
  readonly fieldOnBoundary: boolean;
  readonly cut: boolean;
  readonly cutNormal: Vector;
  /** From 0 to 1 across the domain. */
  readonly cutPosition: number;
  readonly showLine: boolean;
  /** One of the example's lines, or the user's own; undefined for one through the middle. */
  readonly line?: number | Box;
}

export const defaultView: ViewSettings = {
  colourMap: 'Viridis',
  clipOutliers: false,
  smooth: true,
  bands: false,
  edges: false,
  streamlines: true,
  streamlinesInVolume: false,
  arrows: false,
  density: 1,
  patches: false,
  hiddenPatches: [],
  fieldOnBoundary: false,
  cut: true,
  cutNormal: [0, 0, 1],
  cutPosition: 0.5,
  showLine: false,
  line: 0,
};

export function quantityOf({ quantity }: ViewSettings, { report }: Loaded): Quantity {
  const exists = report.fields.some(({ name }) => name === quantity?.field);
  return quantity && exists ? quantity : { field: report.fields[0].name, component: 'magnitude' };
}

export function cutPlaneOf(view: ViewSettings, domain: Domain): Plane | undefined {
  if (domain.flat) return domain.flat;
  if (!view.cut) return undefined;
  const [least, most] = extentAlong(domain.bounds, view.cutNormal);
  // Just inside at either end, where there are still cells to cut.
  const position = Math.min(Math.max(view.cutPosition, 1e-4), 1 - 1e-4);
  return { normal: view.cutNormal, offset: least + position * (most - least) };
}

export function sceneRequest(view: ViewSettings, loaded: Loaded): SceneRequest {
  const quantity = quantityOf(view, loaded);
  const vectors = loaded.report.fields.filter(({ components }) => components === 3);
  return {
    quantity,
    smooth: view.smooth,
    cut: cutPlaneOf(view, loaded.domain),
    hiddenPatches: loaded.patches.flatMap(({ name }, index) =>
      view.hiddenPatches.includes(name) ? index : [],
    ),
    boundaryShows: view.patches ? 'patch' : 'field',
    flowField: vectors.at(0)?.name,
    streamlineDensity: view.streamlines ? view.density : 0,
    arrowDensity: view.arrows ? view.density : 0,
    streamlinesInCut: !view.streamlinesInVolume || loaded.domain.flat !== undefined,
  };
}

export interface PlottedLine extends Box {
  readonly quantity: Quantity;
  readonly preset?: Example['lines'][number];
}

export function lineOf(view: ViewSettings, loaded: Loaded, example?: Example): PlottedLine {
  const preset = typeof view.line === 'number' ? example?.lines[view.line] : undefined;
  if (preset) {
    const quantity = { field: preset.field, component: preset.component ?? 'magnitude' } as const;
    return { from: preset.from, to: preset.to, quantity, preset };
  }
  const { from, to } = typeof view.line === 'object' ? view.line : middleLine(loaded.domain);
  return { from, to, quantity: quantityOf(view, loaded) };
}

function middleLine({ flat, centre, bounds }: Domain): Box {
  const { right } = planeAxes(flat?.normal ?? [0, 0, 1]);
  const middle = flat ? ontoPlane(flat, centre) : centre;
  const half = Math.abs(dot(subtract(bounds.to, bounds.from), right)) / 2;
  return { from: addScaled(middle, right, -half), to: addScaled(middle, right, half) };
}

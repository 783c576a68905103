import type { Draw, MappedPaint } from '../render/style.ts';
import type { Palette } from '../state/theme.ts';
import type { ViewSettings } from '../state/view-settings.ts';

export const bandCount = 16;

export interface Look {
  readonly view: ViewSettings;
  readonly palette: Palette;
  /** The ends of the legend, where the field's own range is 0 to 1. */
  readonly range: readonly [number, number];
  readonly cellPixels: number;
  readonly pixelRatio: number;
}

const patchColours: MappedPaint = { map: 'categories', range: [0, 1] };
const lift = 4e-4;

/** Whether the near side of the boundary is left out, so that the inside shows. */
export function looksInside(view: ViewSettings): boolean {
  return view.cut || view.streamlines;
}

/** What to draw, back to front. */
export function drawsFor(look: Look, isFlat: boolean): Draw[] {
  const draws = (isFlat ? flatDraws(look) : solidDraws(look)).filter((draw) => draw !== false);
  return draws.map((draw) => ({ ...draw, widthPixels: look.pixelRatio * (draw.widthPixels ?? 1) }));
}

function flatDraws(look: Look): (Draw | false)[] {
  const { view, palette } = look;
  const paint = overlayColour(view);
  return [
    { layer: 'cut', part: 'faces', paint: fieldPaint(look) },
    view.edges && { layer: 'cut', ...edgeStyle(look, paint) },
    { layer: 'streamlines', part: 'strokes', paint, opacity: 0.6, lift: 2 * lift },
    { layer: 'arrows', part: 'strokes', paint, widthPixels: 1.2, lift: 3 * lift },
    {
      layer: 'cutOutline',
      part: 'strokes',
      paint: view.patches ? patchColours : palette.muted,
      widthPixels: view.patches ? 5 : 1,
      lift: 4 * lift,
    },
  ];
}

function solidDraws(look: Look): (Draw | false)[] {
  const { view, palette } = look;
  const field = fieldPaint(look);
  const showsField = view.fieldOnBoundary || !looksInside(view);
  const plain = showsField ? field : palette.wall;
  const overlay = overlayColour(view);
  return [
    {
      layer: 'boundary',
      part: looksInside(view) ? 'farFaces' : 'faces',
      paint: view.patches ? patchColours : plain,
      opacity: view.patches && looksInside(view) ? 0.55 : 1,
      shading: 0.45,
    },
    { layer: 'cut', part: 'faces', paint: field },
    view.edges && { layer: view.cut ? 'cut' : 'boundary', ...edgeStyle(look, overlay) },
    { layer: 'features', part: 'strokes', paint: palette.muted, widthPixels: 1.2, lift: 3 * lift },
    { layer: 'cutOutline', part: 'strokes', paint: palette.muted, lift: 3 * lift },
    { layer: 'streamlines', part: 'strokes', ...solidStreamlines(look) },
    { layer: 'arrows', part: 'strokes', paint: overlay, widthPixels: 1.2, lift: 3 * lift },
  ];
}

function solidStreamlines(look: Look): Omit<Draw, 'layer' | 'part'> {
  const { view } = look;
  if (!view.cut) return { paint: fieldPaint(look), widthPixels: 2.4, shading: 1 };
  // In the field's colours they would vanish against the cut.
  if (view.streamlinesInVolume) return { paint: '#e6ebf2', widthPixels: 1.8, shading: 1 };
  return { paint: overlayColour(view), opacity: 0.6, lift: 2 * lift };
}

function fieldPaint({ view, range }: Look): MappedPaint {
  return { map: view.colourMap, range, bands: view.bands ? bandCount : 0 };
}

/** Every map but the diverging one is dark over most of its range. */
function overlayColour({ colourMap }: ViewSettings): string {
  return colourMap === 'Blue–red' ? '#17212e' : '#ffffff';
}

/** Edges fade as cells shrink towards a pixel, where they would cover the field. */
function edgeStyle({ cellPixels }: Look, paint: string): Omit<Draw, 'layer'> {
  return { part: 'edges', paint, opacity: Math.min(0.3, 0.05 + 0.025 * cellPixels), lift };
}

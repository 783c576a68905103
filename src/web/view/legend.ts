import { describeQuantity, formatNumber, ticks } from '../format.ts';
import { colourMaps } from '../render/colour-maps.ts';
import { palette } from '../state/theme.ts';
import { quantityOf } from '../state/view-settings.ts';
import { bandCount } from './draws.ts';
import type { Picture } from './picture.ts';
import { softwareContext } from './software-canvas.ts';

export const legendHeight = 50;
export const fontFamily = 'Inter, system-ui, sans-serif';

/** The extremes are the field's own, even where the colours stop short of them. */
export function describeLegend(picture: Picture): { label: string; extremes: string } {
  const quantity = quantityOf(picture.project.view.value, picture.loaded);
  const [least, most] = picture.fieldRange.value;
  return {
    label: describeQuantity(picture.loaded.report.fields, quantity).label,
    extremes: `${formatNumber(least, 3)} to ${formatNumber(most, 3)}`,
  };
}

/** Paints a strip as wide as the picture, in CSS pixels. The page and the saved PNG share it. */
export function paintLegend(context: CanvasRenderingContext2D, picture: Picture): void {
  const { colourMap, bands } = picture.project.view.value;
  const [least, most] = picture.range.value;
  const [stripWidth] = picture.size.value;
  const width = Math.round(Math.min(stripWidth * 0.5, 380));
  const left = Math.round((stripWidth - width) / 2);
  const [top, height] = [8, 12];

  context.fillStyle = palette.value.canvas;
  context.fillRect(0, 0, stripWidth, legendHeight);
  for (let x = 0; x < width; x++) {
    const banded = (Math.floor((x / width) * bandCount) + 0.5) / bandCount;
    context.fillStyle = colourMaps[colourMap](bands ? banded : x / (width - 1));
    context.fillRect(left + x, top, Math.min(2, width - x), height);
  }

  const write = (text: string, x: number, y: number, align: CanvasTextAlign): void => {
    context.textAlign = align;
    context.fillText(text, x, y);
  };
  const { label, extremes } = describeLegend(picture);
  context.textBaseline = 'middle';
  context.font = `600 12px ${fontFamily}`;
  context.fillStyle = palette.value.ink;
  write(label, left - 12, top + height / 2, 'right');
  context.font = `11px ${fontFamily}`;
  context.fillStyle = palette.value.muted;
  write(extremes, left + width + 12, top + height / 2, 'left');
  for (const { at, text } of ticks(least, most, width / 55)) {
    const x = left + ((width - 1) * (at - least)) / (most - least);
    context.fillRect(Math.round(x), top + height, 1, 4);
    write(text, x, top + height + 13, 'center');
  }
}

/** The view with its legend, at twice the screen's resolution. */
export async function picturePng(picture: Picture): Promise<Blob> {
  const pixelRatio = 2;
  const view = await createImageBitmap(await picture.capture(pixelRatio));
  const canvas = document.createElement('canvas');
  canvas.width = view.width;
  canvas.height = view.height + pixelRatio * legendHeight;
  const context = softwareContext(canvas);
  if (context) {
    context.drawImage(view, 0, 0);
    context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, view.height);
    paintLegend(context, picture);
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error('No PNG could be made.')))),
  );
}

import type uPlot from 'uplot';
import { formatCount, formatNumber, ticks } from '../format.ts';
import { categoryColour } from '../render/colour-maps.ts';
import type { Palette } from '../state/theme.ts';
import { fontFamily } from './legend.ts';

export interface Curve {
  readonly label: string;
  /** A plain line by default. */
  readonly style?: 'points' | 'marked';
  readonly hidden?: boolean;
}

export interface PlotShape {
  /** The name and unit of x. */
  readonly x: string;
  readonly curves: readonly Curve[];
  readonly logarithmic?: 'y' | 'both';
  /** The values are a run's: its last is shown, and its violent start may leave the plot. */
  readonly history?: boolean;
  /** A value of y to mark with a dashed line. */
  readonly level?: number;
}

/** Blue and red first, as most plots have two curves. */
export function curveColour(index: number): string {
  return categoryColour([0, 2, 4, 1, 6, 3, 5, 7, 8, 9][index % 10]);
}

export function plotOptions(
  shape: PlotShape,
  palette: Palette,
  onCursor: (index: number | undefined) => void,
): Omit<uPlot.Options, 'width' | 'height'> {
  const logX = shape.logarithmic === 'both';
  const logY = shape.logarithmic !== undefined;
  return {
    padding: [8, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false },
    scales: {
      x: logX ? { time: false, distr: 3, range: (_, a, b) => [a / 1.5, b * 1.5] } : { time: false },
      y: logY
        ? { distr: 3, range: (_, least, most) => decades(least, most, shape.level) }
        : { range: (chart, least, most) => padded(shape.history ? settled(chart) : [least, most]) },
    },
    axes: [
      { ...axis(palette, logX, 60), size: 24 },
      { ...axis(palette, logY, 26), size: (_, labels) => widthFor(labels) },
    ],
    series: [{}, ...shape.curves.map((curve, index) => series(curve, index, shape, palette))],
    hooks: {
      setCursor: [(chart) => onCursor(chart.cursor.idx ?? undefined)],
      draw: [(chart) => shape.level !== undefined && drawLevel(chart, shape.level, palette)],
    },
  };
}

function series(curve: Curve, index: number, shape: PlotShape, palette: Palette): uPlot.Series {
  const stroke = curveColour(index);
  return {
    stroke,
    show: !curve.hidden,
    width: 1.75,
    pxAlign: 0,
    spanGaps: shape.history,
    ...(curve.style === 'points' && { paths: () => null }),
    points: { show: curve.style !== undefined, size: 7, width: 1.5, fill: palette.canvas },
  };
}

/** `space` is the least distance between labels, in pixels. */
function axis(palette: Palette, logarithmic: boolean, space: number): uPlot.Axis {
  const marks = (chart: uPlot, index: number): { at: number; text: string }[] => {
    const { min = 0, max = 1 } = chart.scales[index === 0 ? 'x' : 'y'];
    const pixels = index === 0 ? chart.width - 60 : chart.height - 32;
    const count = Math.max(pixels / space, 2);
    if (!(max > min)) return [];
    // A benchmark's few sizes are their own best marks.
    if (logarithmic && index === 0) {
      return Array.from(chart.data[0], (at) => ({ at, text: formatCount(at) }));
    }
    if (logarithmic) return powersOfTen(min, max, count);
    const isCount = index === 0 && chart.data[0].every(Number.isInteger);
    return ticks(min, max, count).filter(({ at }) => !isCount || Number.isInteger(at));
  };
  return {
    stroke: palette.muted,
    font: `11px ${fontFamily}`,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
    splits: (chart, index) => marks(chart, index).map(({ at }) => at),
    filter: (_, splits) => splits,
    values: (chart, _, index) => marks(chart, index).map(({ text }) => text),
  };
}

function powersOfTen(least: number, most: number, count: number): { at: number; text: string }[] {
  const [first, last] = [Math.ceil(Math.log10(least) - 1e-9), Math.floor(Math.log10(most) + 1e-9)];
  const stride = Math.ceil((last - first + 1) / count);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .filter((power) => power % stride === 0)
    .map((power) => ({
      at: 10 ** power,
      text: least < 1e-3 && power !== 0 ? `1e${formatNumber(power)}` : formatNumber(10 ** power),
    }));
}

function widthFor(labels: readonly string[] | null): number {
  return 16 + 6.5 * Math.max(3, ...(labels ?? []).map((label) => label.length));
}

/** uPlot gives null for a plot with nothing to show. */
function decades(least: number | null, most: number | null, level?: number): [number, number] {
  const ends = [least, most, level].filter((end): end is number => (end ?? 0) > 0);
  const powers = (ends.length > 0 ? ends : [1]).map(Math.log10);
  return [10 ** Math.floor(Math.min(...powers) - 0.01), 10 ** Math.ceil(Math.max(...powers))];
}

function padded([least, most]: readonly (number | null)[]): [number, number] {
  if (least === null || most === null || least > most) return [0, 1];
  const size = Math.max(Math.abs(least), Math.abs(most));
  const margin = most - least > 1e-9 * size ? 0.06 * (most - least) : 0.1 * size || 1;
  return [least - margin, most + margin];
}

/** The extremes of the curves in view, after the first twentieth of the run. */
function settled({ data, series }: uPlot): [number, number] {
  const [first, last] = series[0].idxs ?? [0, data[0].length - 1];
  const start = Math.floor(data[0].length / 20);
  let [least, most] = [Infinity, -Infinity];
  for (const values of data.filter((_, index) => index > 0 && series[index].show)) {
    for (let row = last > start ? Math.max(first, start) : first; row <= last; row++) {
      least = Math.min(least, values[row] ?? least);
      most = Math.max(most, values[row] ?? most);
    }
  }
  return [least, most];
}

function drawLevel(chart: uPlot, level: number, palette: Palette): void {
  const { ctx: context, bbox } = chart;
  const y = Math.round(chart.valToPos(level, 'y', true)) + 0.5;
  context.save();
  context.strokeStyle = palette.muted;
  context.lineWidth = devicePixelRatio;
  context.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
  context.beginPath();
  context.moveTo(bbox.left, y);
  context.lineTo(bbox.left + bbox.width, y);
  context.stroke();
  context.restore();
}

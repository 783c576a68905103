import { useSignal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { csvFile, download } from '../files/download.ts';
import { formatNumber } from '../format.ts';
import { palette } from '../state/theme.ts';
import { curveColour, plotOptions, type PlotShape } from '../view/plot-options.ts';
import { withSoftwareCanvases } from '../view/software-canvas.ts';
import { IconButton } from './controls.tsx';

interface PlotProps {
  /** Names the plot to a screen reader, and its CSV file. */
  readonly name: string;
  readonly heading: ComponentChildren;
  readonly shape: PlotShape;
  /** The x values, then those of each curve. A new array redraws the plot. */
  readonly data: uPlot.AlignedData;
  /** Shown while there are no values. */
  readonly placeholder?: string;
}

export function Plot({ name, heading, shape, data, placeholder }: PlotProps): VNode {
  const toggled = useSignal<readonly string[]>([]);
  const cursor = useSignal<number | undefined>(undefined);
  const curves = shape.curves.map((curve) => ({
    ...curve,
    hidden: (curve.hidden ?? false) !== toggled.value.includes(curve.label),
  }));
  const toggle = (label: string): void => {
    const others = toggled.value.filter((each) => each !== label);
    toggled.value = others.length < toggled.value.length ? others : [...others, label];
  };
  const isEmpty = data[0].length === 0;
  const headings = [shape.x, ...curves.map(({ label }) => label)];
  const valueText = (column: number): string => {
    const value = data[column][cursor.value ?? (shape.history ? data[0].length - 1 : -1)];
    return typeof value === 'number' ? formatNumber(value) : '';
  };
  return (
    <section class="plot" aria-label={name}>
      <header>
        {heading}
        <span class="grow" />
        <span class="muted">
          {cursor.value === undefined ? shape.x : `${shape.x}: ${valueText(0)}`}
        </span>
        <IconButton
          icon={Download}
          label={`Download ${name} as CSV`}
          disabled={isEmpty}
          onClick={() => download(`${name}.csv`, csvFile(headings, data))}
        />
      </header>
      {isEmpty ? (
        <p class="placeholder">{placeholder}</p>
      ) : (
        <Chart shape={{ ...shape, curves }} data={data} onCursor={(at) => (cursor.value = at)} />
      )}
      <div class="keys" hidden={isEmpty}>
        {curves.map(({ label, hidden, style }, index) => (
          <button aria-pressed={!hidden} title={label} onClick={() => toggle(label)}>
            <span class={`key ${style ?? ''}`} style={{ color: curveColour(index) }} />
            <span>{label}</span> {!hidden && <b>{valueText(index + 1)}</b>}
          </button>
        ))}
      </div>
    </section>
  );
}

function Chart(props: {
  shape: PlotShape;
  data: uPlot.AlignedData;
  onCursor(index: number | undefined): void;
}): VNode {
  const host = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot | undefined>(undefined);
  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = { ...plotOptions(props.shape, palette.value, props.onCursor), ...size() };
    const created = withSoftwareCanvases(() => new uPlot(options, props.data, element));
    chart.current = created;
    const observer = new ResizeObserver(() => element.clientWidth > 0 && created.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [JSON.stringify(props.shape), palette.value]);
  useEffect(() => chart.current?.setData(props.data), [props.data]);
  return <div class="chart" ref={host} />;
}

import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { Table } from '../solver/worker.ts';
import type { Picture } from '../view/picture.ts';
import type { Curve } from '../view/plot-options.ts';
import { Select } from './controls.tsx';
import { LinePlot } from './line-plot.tsx';
import { Plot } from './plot.tsx';

/** Further curves start hidden: forces alone have nine. */
const curvesAtFirst = 2;

export function Plots({ picture }: { picture: Picture }): VNode {
  return (
    <div class="plots">
      <Residuals picture={picture} />
      <LinePlot picture={picture} />
      <Monitors picture={picture} />
    </div>
  );
}

function timeLabel({ loaded }: Picture): string {
  return loaded.report.transient ? 'Time (s)' : 'Iteration';
}

function Residuals({ picture }: { picture: Picture }): VNode {
  const history = picture.session.history.value;
  const data = useMemo(
    (): uPlot.AlignedData => [
      history.times.slice(),
      // A residual of exactly zero has no place on a logarithmic axis.
      ...[...history.residuals.values()].map((values) => values.map((value) => value || null)),
    ],
    [history],
  );
  return (
    <Plot
      name="residuals"
      heading={<h2>Residuals</h2>}
      placeholder="They appear as the case runs."
      data={data}
      shape={{
        x: timeLabel(picture),
        curves: [...history.residuals.keys()].map((label) => ({ label })),
        logarithmic: 'y',
        history: true,
        // A time step is judged against its own first correction, and not by one level.
        level: picture.loaded.report.transient
          ? undefined
          : picture.project.runOptions.value.tolerance,
      }}
    />
  );
}

/** Passes over columns that are zero but for rounding, such as the side force in 2D. */
function curvesOf({ columns, data }: Table): Curve[] {
  const sizes = data.slice(1).map((values) => Math.abs(values.at(-1) ?? 0) || 0);
  const noise = 1e-10 * Math.max(...sizes);
  const shown = columns.filter((_, index) => sizes[index] >= noise).slice(0, curvesAtFirst);
  return columns.map((label) => ({ label, hidden: !shown.includes(label) }));
}

/** Forces, probes and whatever else the case's function objects record. */
function Monitors({ picture }: { picture: Picture }): VNode | null {
  const chosen = useSignal('');
  const tables = picture.session.tables.value;
  const table = tables.find(({ name }) => name === chosen.value) ?? tables.at(0);
  if (!table) return null;
  return (
    <Plot
      key={table.name}
      name={table.name}
      heading={
        <Select
          label="Monitor"
          value={table.name}
          choices={tables.map(({ name }) => ({ value: name, label: name }))}
          onChange={(name) => (chosen.value = name)}
        />
      }
      placeholder="Values appear as the case runs."
      data={table.data}
      shape={{ x: timeLabel(picture), curves: curvesOf(table), history: true }}
    />
  );
}

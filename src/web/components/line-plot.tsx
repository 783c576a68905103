import { effect, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import uPlot from 'uplot';
import { describeQuantity } from '../format.ts';
import type { LineValues } from '../scene/types.ts';
import { showAlert } from '../state/app.ts';
import { singleFlight } from '../state/single-flight.ts';
import { lineOf, type PlottedLine } from '../state/view-settings.ts';
import type { Picture } from '../view/picture.ts';
import type { Curve } from '../view/plot-options.ts';
import { Select } from './controls.tsx';
import { Plot } from './plot.tsx';

const ownLine = -1;

export function LinePlot({ picture }: { picture: Picture }): VNode {
  const { project, session, loaded } = picture;
  const { example } = project.origin;
  const present = (): PlottedLine => lineOf(project.view.value, loaded, example);
  const plotted = useSignal({ line: present(), data: [[], []] as uPlot.AlignedData });

  useEffect(() => {
    const sample = singleFlight(async () => {
      const line = present();
      const values = await session.scene.call.sampleLine(line, line.quantity);
      plotted.value = { line, data: columnsOf(line, values) };
    });
    return effect(() => {
      if (session.shown.value && project.view.value) sample().catch(showAlert);
    });
  }, [picture]);

  const { line, data } = plotted.value;
  const presets = example?.lines ?? [];
  const curves: Curve[] = [{ label: describeQuantity(loaded.report.fields, line.quantity).label }];
  if (data.length > 2) {
    const authors = example?.citation.replace(/(?<=\(\d{4}\)).*/, '') ?? '';
    const caveat = project.edits.value.size > 0 ? ', for the unedited case' : '';
    curves.push({ label: authors + caveat, style: 'points' });
  }
  const choose = (index: number): void =>
    project.adjustView(
      index === ownLine
        ? { line: { from: line.from, to: line.to }, showLine: true }
        : { line: index },
    );
  const chosen = present().preset;
  return (
    <Plot
      name="line"
      heading={
        <Select
          label="Line"
          value={chosen ? presets.indexOf(chosen) : ownLine}
          choices={[
            ...presets.map(({ title }, index) => ({ value: index, label: title })),
            { value: ownLine, label: 'Along your own line' },
          ]}
          onChange={choose}
        />
      }
      data={data}
      shape={{ x: `${line.preset?.axis ?? 'Distance'} (m)`, curves }}
    />
  );
}

/** A shipped line is plotted against the coordinate that its published points use. */
function columnsOf({ preset }: PlottedLine, line: LineValues): uPlot.AlignedData {
  if (!preset) return [line.distances, line.values];
  const axis = 'xyz'.indexOf(preset.axis);
  const solved = byColumns(line.values.map((value, i) => [line.positions[i][axis], value]));
  return preset.points.length === 0 ? solved : uPlot.join([solved, byColumns(preset.points)]);
}

function byColumns(points: readonly (readonly [number, number | null])[]): uPlot.AlignedData {
  const sorted = points.toSorted(([a], [b]) => a - b);
  return [sorted.map(([x]) => x), sorted.map(([, y]) => y)];
}

import type { VNode } from 'preact';
import type { Vector } from '../../foam/poly-mesh.ts';
import { categoryColour, colourMaps, type ColourMapName } from '../render/colour-maps.ts';
import { isRealBoundary } from '../scene/domain.ts';
import { lineOf } from '../state/view-settings.ts';
import type { Picture } from '../view/picture.ts';
import { Checkbox, NumberInput, Section, SelectRow, Slider } from './controls.tsx';

const mapChoices = (Object.keys(colourMaps) as ColourMapName[]).map((name) => ({
  value: name,
  label: name,
}));

export function ViewSettings({ picture }: { picture: Picture }): VNode {
  return (
    <>
      <Colours picture={picture} />
      <Patches picture={picture} />
      <LineEnds picture={picture} />
    </>
  );
}

function Colours({ picture: { project, loaded } }: { picture: Picture }): VNode {
  const view = project.view.value;
  return (
    <Section title="Picture">
      <SelectRow
        label="Colour map"
        value={view.colourMap}
        choices={mapChoices}
        onChange={(colourMap) => project.adjustView({ colourMap })}
      />
      <div class="row">
        <span>Range</span>
        {(['least', 'most'] as const).map((end) => (
          <NumberInput
            label={`Legend’s ${end === 'least' ? 'lower' : 'upper'} end`}
            placeholder="auto"
            value={view[end]}
            onChange={(value) => project.adjustView({ [end]: value })}
          />
        ))}
      </div>
      <Checkbox
        checked={view.clipOutliers}
        onChange={(clipOutliers) => project.adjustView({ clipOutliers })}
      >
        Leave out the extreme 1% of cells
      </Checkbox>
      <div class="row">
        <span>Line density</span>
        <Slider
          label="Density of streamlines and vectors"
          value={view.density}
          range={[0.5, 3, 0.25]}
          onChange={(density) => project.adjustView({ density })}
        />
      </div>
      {!loaded.domain.flat && (
        <Checkbox
          checked={view.streamlinesInVolume || !view.cut}
          disabled={!view.cut}
          onChange={(streamlinesInVolume) => project.adjustView({ streamlinesInVolume })}
        >
          Streamlines through the volume
        </Checkbox>
      )}
      <Checkbox checked={view.smooth} onChange={(smooth) => project.adjustView({ smooth })}>
        Interpolate between cells
      </Checkbox>
    </Section>
  );
}

function Patches({ picture: { project, loaded } }: { picture: Picture }): VNode {
  const { hiddenPatches, fieldOnBoundary } = project.view.value;
  const show = (name: string, shown: boolean): void => {
    const others = hiddenPatches.filter((each) => each !== name);
    project.adjustView({ hiddenPatches: shown ? others : [...others, name] });
  };
  return (
    <Section title="Patches">
      {loaded.patches.map(
        (patch, index) =>
          isRealBoundary(patch) && (
            <Checkbox
              checked={!hiddenPatches.includes(patch.name)}
              onChange={(shown) => show(patch.name, shown)}
            >
              <span class="swatch" style={{ background: categoryColour(index) }} />
              <span class="grow">{patch.name}</span>
              <span class="muted">{patch.type}</span>
            </Checkbox>
          ),
      )}
      {!loaded.domain.flat && (
        <Checkbox
          checked={fieldOnBoundary}
          onChange={(checked) => project.adjustView({ fieldOnBoundary: checked })}
        >
          Show the field on patches
        </Checkbox>
      )}
    </Section>
  );
}

function LineEnds({ picture: { project, loaded } }: { picture: Picture }): VNode {
  const { from, to } = lineOf(project.view.value, loaded, project.origin.example);
  const ends = { from, to };
  const move = (end: 'from' | 'to', axis: number, value: number | undefined): void => {
    if (value === undefined) return;
    const [x, y, z] = ends[end].with(axis, value);
    const moved: Vector = [x, y, z];
    project.adjustView({ line: { ...ends, [end]: moved }, showLine: true });
  };
  return (
    <Section title="Plotted line (x, y, z in m)">
      {(['from', 'to'] as const).map((end) => (
        <div class="row coordinates">
          <span>{end === 'from' ? 'From' : 'To'}</span>
          {ends[end].map((coordinate, axis) => (
            <NumberInput
              label={`Line ${end} ${'xyz'[axis]}`}
              value={Number(coordinate.toPrecision(10))}
              onChange={(value) => move(end, axis, value)}
            />
          ))}
        </div>
      ))}
    </Section>
  );
}

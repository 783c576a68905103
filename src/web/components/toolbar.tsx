import { Grid3x3, Layers, MoveUpRight, Ruler, Scan, Slice, Tags, Wind } from 'lucide-preact';
import type { VNode } from 'preact';
import { componentNames } from '../format.ts';
import type { Quantity } from '../scene/types.ts';
import { quantityOf } from '../state/view-settings.ts';
import type { Picture } from '../view/picture.ts';
import { IconButton, Select, type Choice } from './controls.tsx';

const toggles = [
  { setting: 'edges', icon: Grid3x3, label: 'Mesh edges' },
  { setting: 'streamlines', icon: Wind, label: 'Streamlines' },
  { setting: 'arrows', icon: MoveUpRight, label: 'Vectors' },
  { setting: 'bands', icon: Layers, label: 'Contour bands' },
  { setting: 'patches', icon: Tags, label: 'Patches by name' },
  { setting: 'showLine', icon: Ruler, label: 'Plotted line' },
  { setting: 'cut', icon: Slice, label: 'Cut plane' },
] as const;

export function Toolbar({ picture }: { picture: Picture }): VNode {
  const { project, loaded } = picture;
  const view = project.view.value;
  const { field, component } = quantityOf(view, loaded);
  const { fields } = loaded.report;
  const names = componentNames(fields.find(({ name }) => name === field)?.components ?? 1);
  const components: Choice<Quantity['component']>[] = [
    { value: 'magnitude', label: 'Magnitude' },
    ...names.map((label, value) => ({ value, label })),
  ];
  const show = (quantity: Quantity): void =>
    project.adjustView({ quantity, least: undefined, most: undefined });
  return (
    <>
      <Select
        label="Field"
        value={field}
        choices={fields.map(({ name }) => ({ value: name, label: name }))}
        onChange={(name) => show({ field: name, component: 'magnitude' })}
      />
      {names.length > 0 && (
        <Select
          label="Component"
          value={component}
          choices={components}
          onChange={(chosen) => show({ field, component: chosen })}
        />
      )}
      <span class="grow" />
      <div class="tools" role="group" aria-label="Layers">
        {toggles
          .filter(({ setting }) => setting !== 'cut' || !loaded.domain.flat)
          .map(({ setting, icon, label }) => (
            <IconButton
              {...{ icon, label }}
              pressed={view[setting]}
              onClick={() => project.adjustView({ [setting]: !view[setting] })}
            />
          ))}
      </div>
      <IconButton icon={Scan} label="Reset the view" onClick={() => picture.resetCamera()} />
    </>
  );
}

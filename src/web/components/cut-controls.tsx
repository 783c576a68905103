import type { VNode } from 'preact';
import { formatNumber } from '../format.ts';
import { axes } from '../scene/space.ts';
import { cutPlaneOf } from '../state/view-settings.ts';
import { towardsEye } from '../view/camera.ts';
import type { Picture } from '../view/picture.ts';
import { Slider, Switcher } from './controls.tsx';

/** The last faces the camera as it stands when chosen. */
const normals = ['x', 'y', 'z', 'view'].map((label, value) => ({ label, value }));

export function CutControls({ picture }: { picture: Picture }): VNode {
  const { project, loaded } = picture;
  const view = project.view.value;
  const axis = view.cutNormal.indexOf(1);
  const offset = formatNumber(cutPlaneOf(view, loaded.domain)?.offset ?? 0, 3);
  return (
    <div class="cut">
      <span class="muted">Cut plane</span>
      <Switcher
        look="segments"
        label="Normal of the cut plane"
        value={axis < 0 ? axes.length : axis}
        choices={normals}
        onChange={(chosen) =>
          project.adjustView({ cutNormal: axes.at(chosen) ?? towardsEye(picture.camera.value) })
        }
      />
      <Slider
        label="Position of the cut plane"
        value={view.cutPosition}
        valueText={`${offset} m`}
        range={[0, 1, 0.005]}
        onChange={(cutPosition) => project.adjustView({ cutPosition })}
      />
      <span class="value">{offset} m</span>
    </div>
  );
}

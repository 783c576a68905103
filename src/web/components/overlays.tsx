import type { VNode } from 'preact';
import type { Vector } from '../../foam/poly-mesh.ts';
import { addScaled, dot } from '../../mesh/vector.ts';
import { describeQuantity, formatCount, formatNumber } from '../format.ts';
import { categoryColour } from '../render/colour-maps.ts';
import { axes, fromScene } from '../scene/space.ts';
import type { Domain } from '../scene/types.ts';
import { cutPlaneOf, lineOf, quantityOf } from '../state/view-settings.ts';
import { rayThrough, type Pixel } from '../view/camera.ts';
import { pixelOf } from '../view/gestures.ts';
import type { Picture } from '../view/picture.ts';

function at([x, y]: Pixel): { left: string; top: string } {
  return { left: `${x}px`, top: `${y}px` };
}

/** Which way x, y and z point. In 3D, each is a button that looks along it. */
export function Axes({ picture }: { picture: Picture }): VNode {
  const { right, up } = picture.camera.value;
  const isFlat = picture.loaded.domain.flat !== undefined;
  const arms = axes
    .map((axis, index) => ({ axis, name: 'xyz'[index], x: dot(axis, right), y: -dot(axis, up) }))
    .filter(({ x, y }) => !isFlat || Math.hypot(x, y) > 0.1);
  return (
    <div class={isFlat ? 'axes flat' : 'axes'}>
      <svg aria-hidden="true">
        {arms.map(({ name, x, y }) => (
          <line class={name} x2={19 * x} y2={19 * y} />
        ))}
      </svg>
      {arms.map(({ axis, name, x, y }) => (
        <button
          class={name}
          style={at([27 * x, 27 * y])}
          aria-label={`Look along ${name}`}
          disabled={isFlat}
          onClick={() => picture.lookAlong(axis)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function PatchNames({ picture }: { picture: Picture }): VNode {
  const { patches, domain } = picture.loaded;
  const { hiddenPatches } = picture.project.view.value;
  return (
    <>
      {patches.map(({ name }, index) => {
        const anchor = domain.patchAnchors[index];
        if (!anchor || hiddenPatches.includes(name)) return null;
        return (
          <span class="floating patch-name" style={at(picture.toPixel(anchor))}>
            <span class="swatch" style={{ background: categoryColour(index) }} /> {name}
          </span>
        );
      })}
    </>
  );
}

/** The plotted line, whose ends can be dragged over the cut plane. View has inputs for keyboards. */
export function LineHandles({ picture }: { picture: Picture }): VNode {
  const { project, loaded } = picture;
  const { from, to } = lineOf(project.view.value, loaded, project.origin.example);
  const ends = { from, to };
  const [[x1, y1], [x2, y2]] = [from, to].map((end) => picture.toPixel(end));
  const drag = (end: 'from' | 'to', event: PointerEvent, handle: SVGElement): void => {
    if (!handle.hasPointerCapture(event.pointerId) || !handle.ownerSVGElement) return;
    const moved = draggedTo(picture, pixelOf(event, handle.ownerSVGElement), ends[end]);
    project.adjustView({ line: { ...ends, [end]: moved } });
  };
  return (
    <svg class="line-handles" aria-hidden="true">
      <line class="halo" {...{ x1, y1, x2, y2 }} />
      <line {...{ x1, y1, x2, y2 }} />
      {(['from', 'to'] as const).map((end) => (
        <circle
          class={end}
          cx={end === 'from' ? x1 : x2}
          cy={end === 'from' ? y1 : y2}
          r={6}
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={(event) => drag(end, event, event.currentTarget)}
        />
      ))}
    </svg>
  );
}

/** Onto the cut plane; where there is none, or it is edge-on, the point keeps its depth. */
function draggedTo(picture: Picture, pixel: Pixel, before: Vector): Vector {
  const { domain } = picture.loaded;
  const { origin, direction } = rayThrough(picture.camera.value, picture.size.value, pixel);
  const cut = cutPlaneOf(picture.project.view.value, domain);
  const { normal, offset } =
    cut && Math.abs(dot(cut.normal, direction)) > 0.1
      ? cut
      : { normal: direction, offset: dot(direction, before) };
  const start = fromScene(domain, origin);
  return addScaled(start, direction, (offset - dot(normal, start)) / dot(normal, direction));
}

export function Readout({ picture }: { picture: Picture }): VNode | null {
  const { loaded, project } = picture;
  const picked = picture.picked.value;
  const pointer = picture.pointer.value;
  if (!picked || !pointer) return null;
  const quantity = quantityOf(project.view.value, loaded);
  const { name, unit } = describeQuantity(loaded.report.fields, quantity);
  const [across, down] = pointer.map((pixels, axis) =>
    pixels > picture.size.value[axis] / 2 ? 'calc(-100% - 12px)' : '16px',
  );
  return (
    <div
      class="floating readout"
      data-testid="readout"
      style={{ ...at(pointer), translate: `${across} ${down}` }}
    >
      <strong>
        {name} = {formatNumber(picked.value)} {unit}
      </strong>
      <span>({formatPosition(picked.position, loaded.domain)}) m</span>
      <span>
        {picked.patch && `${picked.patch}, `}cell {formatCount(picked.cell)}
      </span>
    </div>
  );
}

/** To a ten-thousandth of the domain's size, however small it is or far from the origin. */
function formatPosition(position: Vector, { radius }: Domain): string {
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(radius)));
  return position.map((coordinate) => Number(coordinate.toFixed(decimals))).join(', ');
}

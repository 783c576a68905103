import { orbit, pan, zoom, type Pixel } from './camera.ts';
import type { Picture } from './picture.ts';

const radiansPerPixel = 0.008;
const keyPixels = 24;
const keyDirections: Readonly<Record<string, Pixel>> = {
  ArrowLeft: [-keyPixels, 0],
  ArrowRight: [keyPixels, 0],
  ArrowUp: [0, -keyPixels],
  ArrowDown: [0, keyPixels],
};
const keyZooms: Readonly<Record<string, number>> = { '+': 1.25, '=': 1.25, '-': 0.8 };

export function pixelOf(event: MouseEvent, element: Element): Pixel {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Lets pointer, wheel and keys move the camera. Returns the way to stop. */
export function listenForGestures(element: HTMLElement, picture: Picture): () => void {
  const { camera, size, pointer } = picture;
  const listening = new AbortController();
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => element.addEventListener(type, listener, { signal: listening.signal, passive: false });
  const drag = ([across, down]: Pixel, pans: boolean): void => {
    camera.value =
      pans || picture.loaded.domain.flat
        ? pan(camera.value, size.value, [across, down])
        : orbit(camera.value, [across * radiansPerPixel, down * radiansPerPixel]);
  };

  let last: Pixel = [0, 0];
  on('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    last = pixelOf(event, element);
  });
  on('pointermove', (event) => {
    const pixel = pixelOf(event, element);
    const dragging = element.hasPointerCapture(event.pointerId);
    pointer.value = dragging ? undefined : pixel;
    if (!dragging || !event.isPrimary) return;
    drag([pixel[0] - last[0], pixel[1] - last[1]], event.shiftKey || event.buttons !== 1);
    last = pixel;
  });
  on('pointerleave', () => (pointer.value = undefined));
  on('contextmenu', (event) => event.preventDefault());
  on('dblclick', () => picture.resetCamera());
  on('wheel', (event) => {
    event.preventDefault();
    const pixels =
      event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    camera.value = zoom(camera.value, size.value, pixelOf(event, element), Math.exp(-pixels / 500));
  });
  on('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const middle: Pixel = [size.value[0] / 2, size.value[1] / 2];
    if (event.key in keyDirections) drag(keyDirections[event.key], event.shiftKey);
    else if (event.key in keyZooms) {
      camera.value = zoom(camera.value, size.value, middle, keyZooms[event.key]);
    } else if (event.key === 'Home') picture.resetCamera();
    else return;
    event.preventDefault();
    // With no pointer, the value is read at the middle of the view.
    pointer.value = middle;
  });
  on('blur', () => (pointer.value = undefined));
  return () => listening.abort();
}

import strokes from '../../../shaders/web/strokes.wgsl?raw';
import style from '../../../shaders/web/style.wgsl?raw';
import surface from '../../../shaders/web/surface.wgsl?raw';

export const renderShaders = { surface: style + surface, strokes: style + strokes };

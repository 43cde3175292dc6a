/* global html, svg, format, extent, whenSized, roundStep, card, zoomOn */
/* exported mapSection, GAP */

/** From the back to the front. */
const ROLES = [
  'zone', 'boundary', 'edge', 'unseen', 'hazard', 'target', 'route', 'unassisted', 'scan', 'tree', 'path', 'gap', 'plan', 'violation',
  'robot', 'heading',
];

const GAP = 'tf lost: odometry alone';

/** An arrow along x from the robot's centre, in pixels, so that it shows at any scale. */
const ARROW = 'M0 0H18m-6 -4l6 4l-6 4';

const pairs = flat => Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
const formOf = shape => (shape.filled ? 'filled' : shape.points.length === 2 && shape.role !== 'heading' ? 'dot' : 'line');

function boundsOf(points) {
  const [[left, right], [bottom, top]] = [0, 1].map(axis => extent(points.length > 0 ? points.map(point => point[axis]) : [0]));
  return { x: (left + right) / 2, y: (bottom + top) / 2, width: right - left, height: top - bottom };
}

/** A point of a hazard map, given in its cells. */
function onMap(map, column, row) {
  const [cos, sin] = [Math.cos(map.yaw) * map.cell, Math.sin(map.yaw) * map.cell];
  return [map.x + column * cos - row * sin, map.y + column * sin + row * cos];
}

function edgeOf(map) {
  const corners = [[0, 0], [map.width, 0], [map.width, map.height], [0, map.height], [0, 0]];
  return { role: 'edge', label: 'edge of the map', points: corners.flatMap(at => onMap(map, ...at)) };
}

/** The colours of a grid's free, unseen and occupied cells. */
const CELLS = [[0, 0, 0, 0], [71, 80, 94, 70], [71, 80, 94, 255]];

/** A grid's runs of like cells. Each is 4 × its length + its kind, in 7 bits a byte, the lowest first. */
function runsOf(map) {
  const runs = [];
  let [value, shift] = [0, 0];
  for (const byte of atob(map.runs.replace(/-/g, '+'))) {
    value |= (byte.charCodeAt(0) & 127) << shift;
    shift += 7;
    if (byte.charCodeAt(0) < 128) {
      runs.push({ length: value >> 2, kind: value & 3 });
      [value, shift] = [0, 0];
    }
  }
  return runs;
}

/** A grid as an image, made when it is first shown. */
function imageOf(map) {
  if (!map.image) {
    const canvas = html('canvas', { width: map.width, height: map.height });
    const pixels = new ImageData(map.width, map.height);
    const [cells, colours] = [new Uint32Array(pixels.data.buffer), new Uint32Array(new Uint8Array(CELLS.flat()).buffer)];
    let cell = 0;
    for (const run of runsOf(map)) {
      cells.fill(colours[run.kind], cell, cell + run.length);
      cell += run.length;
    }
    canvas.getContext('2d').putImageData(pixels, 0, 0);
    map.image = canvas.toDataURL();
  }
  return map.image;
}

/** Metres to pixels, at one scale both ways. The page does this itself: SVG's own arithmetic is too coarse for UTM coordinates. */
function cameraOf(view, width, height) {
  const scale = Math.min(width / view.width, height / view.height);
  const at = ([x, y]) => [width / 2 + (x - view.x) * scale, height / 2 - (y - view.y) * scale];
  const place = ([x, y]) => [view.x + (x - width / 2) / scale, view.y - (y - height / 2) / scale];
  return { view, width, height, scale, at, place, text: point => at(point).map(pixel => pixel.toFixed(1)).join(' ') };
}

function drawHazards(map, camera) {
  const size = map.cell * camera.scale;
  const [cos, sin] = [Math.cos(map.yaw) * size, Math.sin(map.yaw) * size];
  const transform = `matrix(${cos} ${-sin} ${-sin} ${-cos} ${camera.text([map.x, map.y])})`;
  return svg('image', { href: imageOf(map), width: map.width, height: map.height, transform, class: size >= 1 ? 'cells' : '' });
}

function drawShape(shape, camera) {
  const outline = shape.role === 'heading'
    ? { d: ARROW, transform: `translate(${camera.text(shape.points)}) rotate(${-shape.yaw * 180 / Math.PI})` }
    : { d: `M${pairs(shape.points).map(camera.text).join('L')}${shape.filled ? 'Z' : 'h0'}` };
  return svg('path', { class: `shape ${shape.role} ${formOf(shape)}`, ...outline }, svg('title', {}, shape.label));
}

/** A lidar's returns, given as steps in centimetres. */
function drawScan(steps, camera) {
  let [x, y] = [0, 0];
  const d = pairs(steps).map(([east, north]) => `M${camera.text([(x += east) / 100, (y += north) / 100])}h0`).join('');
  return svg('path', { class: 'shape scan dot', d }, svg('title', {}, 'lidar returns'));
}

/** Each branch is a straight line between its ends, the heavier for more visits. */
function drawTree(tree, camera) {
  const bodies = tree.bodies.map(points => pairs(points).map(camera.text));
  const weightOf = visits => Math.round(4 * Math.log(Math.max(visits, 1)) / Math.log(tree.visits[0] + 1));
  const branches = weight => bodies.flatMap(ends => tree.parents
    .map((parent, node) => (parent >= 0 && weightOf(tree.visits[node]) === weight ? `M${ends[parent]}L${ends[node]}` : '')));
  return svg('g', { class: 'shape tree' }, [0, 1, 2, 3, 4].map(weight =>
    svg('path', { d: branches(weight).join(''), 'stroke-width': 0.7 + 0.5 * weight, 'stroke-opacity': 0.55 + 0.1 * weight })));
}

function drawGrid(camera) {
  const { view, width, height, scale } = camera;
  const step = roundStep(55 / scale);
  const lines = (middle, pixels) => Array.from({ length: Math.ceil(pixels / scale / step) + 1 },
    (_, index) => (Math.ceil((middle - pixels / scale / 2) / step) + index) * step + 0);
  return svg('g', { class: 'axes' },
    lines(view.x, width).map(x => [x, camera.at([x, 0])[0]]).flatMap(([x, pixel], index) => [
      svg('path', { d: `M${pixel} 0V${height}` }),
      pixel > 30 && pixel < width - 30 && (Math.abs(x) < 1e5 || index % 2 === 0) && svg('text', { x: pixel + 3, y: height - 4 }, format(x, 9))]),
    lines(view.y, height).map(y => [y, camera.at([0, y])[1]]).flatMap(([y, pixel]) => [
      svg('path', { d: `M0 ${pixel}H${width}` }),
      pixel > 14 && pixel < height - 16 && svg('text', { x: 3, y: pixel - 3 }, format(y, 9))]));
}

/** What there is to draw at the slider's time, and over the whole run. */
function sceneOf(run, player) {
  const line = (role, label) => points => ({ role, label, points, filled: false });
  const { stretches, places } = run.gaps;
  const during = (track, isIn) => track.values.filter((_, index) => isIn(track.times[index]));
  const gaps = stretches.map(([start, end]) => during(places, time => time >= start && time <= end).flat());

  // The trail is broken at each gap, since the robot may come out of one somewhere else.
  const edges = [-Infinity, ...stretches.flat(), Infinity];
  const trails = pairs(edges).map(([start, end]) => during(run.positions, time => time > start && time < end))
    .flatMap(positions => (positions[0] || []).map((_, body) => positions.flatMap(bodies => bodies[body] || [])));
  const fixed = run.scene.concat(
    run.scene.some(shape => shape.role === 'path') ? [] : trails.map(line('path', run.trail)), gaps.map(line('gap', GAP)));
  const shapesOf = (tracks, plans) => fixed.concat(tracks.flat(), plans.map(line('plan', 'plan')));
  return {
    now: () => shapesOf(run.shapes.map(track => player.latest(track) || []), player.latest(run.plans) || []),
    ever: shapesOf(run.shapes.map(track => track.values.flat()), run.plans.values.flat()),
  };
}

function mapView(title, run, player, scene, viewNow, heightFor) {
  const picture = svg('svg', { width: '100%', role: 'img', 'aria-label': title });
  const cameraNow = () => cameraOf(zoom.adjust(viewNow()), holder.clientWidth, heightFor(holder.clientWidth));
  const robotNow = () => (player.latest(run.positions) || run.positions.values[0] || [[0, 0]])[0];
  const zoom = zoomOn(picture, cameraNow, robotNow, () => draw());
  const holder = html('div', { class: 'ground' }, picture, zoom.controls);
  const draw = () => {
    const [width, search, scan] = [holder.clientWidth, player.latest(run.searches), player.latest(run.scans)];
    const maps = [player.latest(run.maps) || run.maps.values[0], player.latest(run.grids)].filter(Boolean);
    if (width > 0) {
      const [camera, shapes] = [cameraNow(), scene.now().concat(maps.map(edgeOf))];
      const layer = role => (role === 'tree' ? (search ? [drawTree(search.tree, camera)] : [])
        : role === 'scan' ? (scan ? [drawScan(scan, camera)] : [])
        : shapes.filter(shape => shape.role === role && shape.points.length > 0).map(shape => drawShape(shape, camera)));
      picture.setAttribute('height', camera.height);
      const grid = drawGrid(camera);
      picture.replaceChildren(grid, ...maps.map(map => drawHazards(map, camera)), ...ROLES.flatMap(layer));
      picture.append(svg('g', { class: 'axes' }, [...grid.querySelectorAll('text')]));
    }
  };
  whenSized(holder, draw);
  player.follow(draw);
  return card('map', title, '', holder);
}

function mapLegend(run, scene) {
  const maps = run.maps.values.concat(run.grids.values);
  const shapes = scene.ever.concat(
    maps.length > 0 ? [{ role: 'hazard', label: 'hazard', filled: true }, edgeOf(maps[0])] : [],
    maps.some(map => runsOf(map).some(cells => cells.kind === 1)) ? [{ role: 'unseen', label: 'unknown ground', filled: true }] : [],
    run.scans.values.length > 0 ? [{ role: 'scan', label: 'lidar returns', points: [0, 0] }] : [],
    run.searches.values.some(search => search.tree.parents.length > 1) ? [{ role: 'tree', label: 'search tree', points: [] }] : []);
  const entries = [...new Map(shapes.map(shape => [shape.label, shape])).values()];
  entries.sort((a, b) => ROLES.indexOf(b.role) - ROLES.indexOf(a.role));
  const outlines = { filled: 'M2 1H16V9H2Z', dot: 'M9 5h0', line: 'M1 5H17' };
  const outlineOf = shape => (shape.role === 'heading' ? 'M1 5H17m-6 -4l6 4l-6 4' : outlines[formOf(shape)]);
  return html('ul', { class: 'legend' }, entries.map(shape => html('li', {},
    svg('svg', { width: 18, height: 10 }, svg('path', { class: `shape ${shape.role} ${formOf(shape)}`, d: outlineOf(shape) })),
    shape.label)));
}

/** The whole run from above and, where a plan is small beside it, a close-up that follows the robot. */
function mapSection(run, player, takeCharts) {
  const scene = sceneOf(run, player);
  const searched = run.searches.values.flatMap(search => search.tree.bodies.flatMap(pairs));
  const reach = boundsOf(scene.ever.flatMap(shape => pairs(shape.points)).concat(searched));
  const corners = box => [-0.5, 0.5].map(side => [box.x + side * box.width, box.y + side * box.height]);
  const edges = run.maps.values.concat(run.grids.values).flatMap(map => pairs(edgeOf(map).points));
  const withMap = boundsOf(corners(reach).concat(edges));
  const side = box => Math.max(box.width, box.height, 1);
  const shown = side(withMap) < 6 * side(reach) ? withMap : reach;
  const whole = { ...shown, width: shown.width + 0.12 * side(shown), height: shown.height + 0.12 * side(shown) };
  const span = 1.5 * run.plans.values.reduce((most, plan) => Math.max(most, side(boundsOf(plan.flatMap(pairs)))), 1);
  const near = () => {
    const lines = (player.latest(run.positions) || run.positions.values[0] || []).concat(player.latest(run.plans) || []);
    return { ...boundsOf(lines.flatMap(pairs)), width: span, height: span };
  };

  const hasCloseUp = span < 0.5 * side(whole);
  const heightFor = width => Math.round(Math.max(260, Math.min(width * whole.height / whole.width, hasCloseUp ? 440 : 560)));
  const overview = mapView('From above, in metres', run, player, scene, () => whole, heightFor);
  overview.append(mapLegend(run, scene));
  const beside = !hasCloseUp ? takeCharts()
    : [mapView('Close-up', run, player, scene, near, () => heightFor(overview.querySelector('.ground').clientWidth))];
  return html('section', { class: beside.length > 0 ? 'maps pair' : 'maps' }, overview, html('div', { class: 'beside' }, beside));
}

/* global html, format, drawBlock, section, mapSection, createPlayer, playerBar, eventSection, searchSection */

/** The facts that are bad news, by their value. */
const ALARMS = new Map([
  ['violations', count => count > 0],
  ['missed_deadlines', count => count > 0],
  ['plans', count => count === 0],
  ['why_no_plan', () => true],
  ['first_difference', text => text !== null],
  ['finished', isSo => isSo === false],
  ['complete', isSo => isSo === false],
]);

/** The unit of a fact, by the end of its key. */
const UNITS = [
  [/^time$|_at$|_seconds$/, 's'],
  [/(clearance|height|travelled|tracking_error)$/, 'm'],
  [/speed$/, 'm/s'],
  [/direction_error$/, '°'],
];

function factTile([key, value]) {
  const classes = [ALARMS.has(key) && ALARMS.get(key)(value) ? 'alarm' : '', format(value).length > 14 ? 'long' : ''];
  const [, unit] = (typeof value === 'number' && UNITS.find(([ending]) => ending.test(key))) || [];
  return html('div', { class: classes.join(' ') },
    html('dt', {}, key.replace(/_seconds$/, '').replace(/_/g, ' ')),
    html('dd', {}, format(value, unit ? 3 : 4), unit && html('small', {}, unit)));
}

/** Where the map needs no close-up, the robot's first charts take that place. */
function runSections(run, player) {
  const charts = run.charts.map(chart => drawBlock(chart, player));
  const map = mapSection(run, player, () => charts.splice(0, 2));
  return [playerBar(run, player), map, searchSection(run, player), eventSection(run, player),
    charts.length > 0 && section('The robot', 'Click a chart to move the slider there.', html('div', { class: 'blocks' }, charts))];
}

function drawPage(page) {
  const { run } = page;
  const player = run && createPlayer(run);
  const sections = page.sections.map(({ title, note, blocks }) =>
    section(title, note, html('div', { class: 'blocks' }, blocks.map(block => drawBlock(block, player)))));
  document.body.append(html('main', {},
    html('header', {}, html('h1', {}, page.title), html('p', { class: 'note' }, page.subtitle)),
    html('dl', { class: 'facts' }, Object.entries(page.facts).filter(([key]) => key !== 'robot').map(factTile)),
    run && runSections(run, player),
    sections,
    html('footer', { class: 'note' }, `SETS ${page.version}: Spectral Expansion Tree Search for ROS 2`)));
}

drawPage(JSON.parse(document.getElementById('data').textContent));

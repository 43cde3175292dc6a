/* global html, format, drawBlock, section, mapSection, createPlayer, playerBar, eventSection, searchSection */

/** The facts that are bad news, by their value. */
const ALARMS = new Map([
  ['violations', count => count > 0],
  ['missed_deadlines', count => count > 0],
  ['finished', isSo => isSo === false],
  ['complete', isSo => isSo === false],
]);

function factTile([key, value]) {
  const classes = [ALARMS.has(key) && ALARMS.get(key)(value) ? 'alarm' : '', format(value).length > 14 ? 'long' : ''];
  return html('div', { class: classes.join(' ') }, html('dt', {}, key.replace(/_/g, ' ')), html('dd', {}, format(value)));
}

function drawPage(page) {
  const { run } = page;
  const player = run && createPlayer(run);
  const sections = page.sections.map(({ title, note, blocks }) =>
    section(title, note, html('div', { class: 'blocks' }, blocks.map(block => drawBlock(block, player)))));
  document.body.append(html('main', {},
    html('header', {}, html('h1', {}, page.title), html('p', { class: 'note' }, page.subtitle)),
    html('dl', { class: 'facts' }, Object.entries(page.facts).filter(([key]) => key !== 'robot').map(factTile)),
    run && [playerBar(run, player), mapSection(run, player), searchSection(run, player), eventSection(run, player)],
    sections,
    html('footer', { class: 'note' }, `SETS ${page.version}: Spectral Expansion Tree Search for ROS 2`)));
}

drawPage(JSON.parse(document.getElementById('data').textContent));

/* global html, format, lineChart */
/* exported drawBlock, card, section */

const MOST_LINES_UNFOLDED = 30;

function card(kind, title, note, ...content) {
  return html('figure', { class: `card ${kind}` }, html('figcaption', {}, title), ...content, note && html('p', { class: 'note' }, note));
}

function section(title, note, ...content) {
  return html('section', {}, html('h2', {}, title), note && html('p', { class: 'note' }, note), ...content);
}

function textTable(table) {
  const isNumeric = table.columns.map((_, column) => table.rows.some(row => /^-?[\d.]+( of \d+)?$/.test(row[column])));
  const cells = (tag, row) => row.map((value, column) => html(tag, isNumeric[column] ? { class: 'number' } : {}, format(value)));
  return html('div', { class: 'scrolls' }, html('table', {},
    html('thead', {}, html('tr', {}, cells('th', table.columns))),
    html('tbody', {}, table.rows.map((row, index) => html('tr', index === table.highlight ? { class: 'chosen' } : {}, cells('td', row))))));
}

function heatmap(map) {
  const hasRoom = map.columns.length <= 6;
  const cell = (value, name) => {
    const element = html('td', { title: `${name}: ${format(value)}` }, hasRoom && Math.abs(value) >= 0.05 && value.toFixed(2));
    element.style.background = `rgba(${value < 0 ? '213, 94, 0' : '0, 114, 178'}, ${Math.abs(value)})`;
    element.style.color = Math.abs(value) > 0.6 ? 'white' : '';
    return element;
  };
  return html('div', { class: 'scrolls' }, html('table', { class: hasRoom ? '' : 'dense' },
    html('tr', {}, html('th'), map.headings.map(heading => html('th', { scope: 'col' }, html('span', {}, format(heading, 2))))),
    map.rows.map((name, row) => html('tr', {}, html('th', { scope: 'row' }, name), map.columns.map(column => cell(column[row], name))))));
}

function drawBlock(block, player) {
  if (block.kind === 'listing') {
    const state = block.text.split('\n').length <= MOST_LINES_UNFOLDED ? { open: '' } : {};
    return html('details', { class: 'card listing', ...state }, html('summary', {}, block.title), html('pre', {}, block.text));
  }
  const draw = { chart: lineChart, table: textTable, heatmap }[block.kind];
  return card(block.kind, block.title, block.note, draw(block, player));
}

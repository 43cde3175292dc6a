/* global html, svg, format, lastAtOrBefore, extent, whenSized */
/* exported lineChart, roundStep */

const CHART = { height: 220, top: 20, right: 14, bottom: 38, colours: 8, mostMarks: 60 };

/** The least of 1, 2 or 5 times a power of ten that is at least a length. */
function roundStep(length) {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * [1, 2, 5, 10].find(factor => factor * power >= length * (1 - 1e-9));
}

function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step + 0);
}

function ticksOf(axis, low, high, count) {
  if (axis.categories.length > 0) {
    return axis.categories.map((label, value) => ({ value, label }));
  }
  let values = multiples(low, high, roundStep((high - low) / count));
  if (axis.log) {
    const powers = multiples(Math.floor(low), high, Math.ceil((high - low) / count));
    const factors = high - low < count / 3 ? [1, 2, 5] : [1];
    values = powers.flatMap(power => factors.map(factor => factor * 10 ** power)).filter(at => at >= 10 ** low && at <= 10 ** high);
    values = values.length > 1 ? values : multiples(10 ** low, 10 ** high, roundStep((10 ** high - 10 ** low) / count));
  }
  return values.map(value => ({ value, label: format(value, 6) }));
}

/** An axis over some values. `share` takes a value to 0 at one end and 1 at the other, and `value` takes it back. */
function scaleOf(axis, values, padding, tickCount) {
  const shows = value => value !== null && (!axis.log || value > 0);
  const warp = axis.log ? Math.log10 : value => value;
  const ends = axis.categories.length > 0 ? [-0.5, axis.categories.length - 0.5] : axis.includes;
  let [low, high] = extent(values.concat(ends).filter(shows).map(warp));
  [low, high] = low <= high ? [low, high] : [0, 1];
  const margin = high - low > 1e-5 * Math.abs(high) ? padding * (high - low) : Math.abs(high) / 10 || 1;
  [low, high] = [low - margin, high + margin];
  const ticks = ticksOf(axis, low, high, tickCount);
  const isCount = high - low > 2 && values.every(Number.isInteger);
  return {
    shows,
    share: value => (warp(value) - low) / (high - low),
    value: share => (axis.log ? 10 ** (low + share * (high - low)) : low + share * (high - low)),
    ticks: ticks.filter(tick => !isCount || Number.isInteger(tick.value)),
  };
}

function seriesClass(series, index) {
  return `series ${series.style} colour${index % CHART.colours}`;
}

function drawSeries(series, index, plot) {
  const point = (i, values) => plot.shows(series.x[i], values[i]) && `${plot.x(series.x[i])} ${plot.y(values[i])}`;
  const points = series.x.map((_, i) => point(i, series.y));
  const move = (at, i) => (!points[i - 1] ? `M${at}h0` : series.style === 'steps' ? `H${at.replace(' ', 'V')}` : `L${at}`);
  const band = series.low.map((_, i) => point(i, series.low)).concat(series.high.map((_, i) => point(i, series.high)).reverse());
  const hasDots = series.style === 'dots' || (series.style === 'marked' && points.length <= CHART.mostMarks);
  const whisker = (_, i) => (point(i, series.low) && point(i, series.high) ? `M${point(i, series.low)}L${point(i, series.high)}` : '');
  return svg('g', { class: seriesClass(series, index) },
    band.length > 0 && (series.style === 'dots' ? svg('path', { class: 'stroke', d: series.low.map(whisker).join('') })
      : svg('polygon', { class: 'spread', points: band.filter(at => at).join(' ') })),
    series.style !== 'dots' && svg('path', { class: 'stroke', d: points.map((at, i) => (at ? move(at, i) : '')).join('') }),
    hasDots && svg('path', { class: 'points', d: points.map(at => (at ? `M${at}h0` : '')).join('') }));
}

/** Where the chart's values fall in a picture of some width. */
function plotOf(chart, width, player) {
  const xs = chart.series.flatMap(series => series.x).concat(player ? [player.start, player.end] : []);
  const down = scaleOf(chart.y, chart.series.flatMap(series => series.y.concat(series.low, series.high)), 0.06, 6);
  const across = scaleOf(chart.x, xs, player ? 0 : 0.02, Math.max(3, width / 65));
  const left = player ? 52 : 16 + 6.5 * Math.max(3, ...down.ticks.map(tick => tick.label.length));
  const [right, top, bottom] = [width - CHART.right, CHART.top, CHART.height - CHART.bottom];
  return {
    left, right, top, bottom, across, down,
    shows: (x, y) => across.shows(x) && down.shows(y),
    x: value => Math.round(10 * (left + across.share(value) * (right - left))) / 10,
    y: value => Math.round(10 * (bottom - down.share(value) * (bottom - top))) / 10,
    xAt: pixel => across.value((pixel - left) / (right - left)),
  };
}

function drawAxes(chart, plot) {
  const { left, right, top, bottom } = plot;
  return svg('g', { class: 'axes' },
    plot.down.ticks.flatMap(({ value, label }) => [
      svg('path', { d: `M${left} ${plot.y(value)}H${right}` }),
      svg('text', { x: left - 6, y: plot.y(value) + 4, 'text-anchor': 'end' }, label)]),
    plot.across.ticks.flatMap(({ value, label }) => [
      svg('path', { d: `M${plot.x(value)} ${top}V${bottom + 4}` }),
      svg('text', { x: plot.x(value), y: bottom + 16, 'text-anchor': 'middle' }, label)]),
    svg('text', { x: (left + right) / 2, y: bottom + 33, 'text-anchor': 'middle' }, chart.x.label),
    svg('text', { x: 0, y: 11 }, chart.y.label));
}

/** The legend doubles as a readout of each series at the slider, or under the pointer. */
function legendOf(chart) {
  const readings = chart.series.map(() => html('output'));
  const swatch = (series, index) => svg('svg', { class: seriesClass(series, index), width: 18, height: 10 },
    svg('path', series.style === 'dots' ? { class: 'points', d: 'M9 5h0' } : { class: 'stroke', d: 'M1 5H17' }));
  return {
    element: html('ul', { class: 'legend' }, chart.series.map((series, i) => html('li', {}, swatch(series, i), series.name, readings[i]))),
    read: x => chart.series.forEach((series, i) => {
      readings[i].textContent = x === null || series.style === 'dots' ? '' : format(series.y[lastAtOrBefore(series.x, x)], 3);
    }),
  };
}

function lineChart(chart, pagePlayer) {
  const player = chart.x.time ? pagePlayer : null;
  const picture = svg('svg', { height: CHART.height, width: '100%', role: 'img', 'aria-label': chart.title });
  const holder = html('div', { class: player ? 'plot seekable' : 'plot' }, picture);
  const cursor = svg('path', { class: 'cursor' });
  const legend = legendOf(chart);
  let plot = null;
  const point = x => {
    cursor.setAttribute('d', x === null || !plot ? '' : `M${plot.x(x)} ${plot.top}V${plot.bottom}`);
    legend.read(x);
  };
  const rest = () => point(player ? player.time : null);
  const under = event => plot.xAt(Math.min(Math.max(event.clientX - holder.getBoundingClientRect().left, plot.left), plot.right));
  const band = event => svg('rect', {
    class: `event ${event.kind}`,
    x: plot.x(event.time), width: Math.max(1.5, plot.x(event.end) - plot.x(event.time)), y: plot.top, height: plot.bottom - plot.top,
  });

  whenSized(holder, width => {
    plot = plotOf(chart, width, player);
    const lines = chart.series.map((series, index) => drawSeries(series, index, plot));
    picture.replaceChildren(...(player ? player.events.map(band) : []), drawAxes(chart, plot), ...lines, cursor);
    rest();
  });
  holder.addEventListener('pointermove', event => point(under(event)));
  holder.addEventListener('pointerleave', rest);
  if (player) {
    holder.addEventListener('click', event => player.seek(under(event)));
    player.follow(rest);
  }
  return [holder, legend.element];
}

/* exported html, svg, button, format, lastAtOrBefore, extent, whenSized */

/** Strings become text nodes. Nothing in this page is ever parsed as markup. */
function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children.flat().filter(child => child));
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function button(attributes, content, action) {
  const element = html('button', { type: 'button', ...attributes }, content);
  element.addEventListener('click', action);
  return element;
}

/** Any JSON value as a reader wants it. */
function format(value, digits = 4) {
  if (typeof value === 'number') {
    const size = Math.abs(value);
    if (size !== 0 && (size < 1e-3 || size >= 1e9)) {
      return Number(value.toPrecision(Math.min(digits, 3))).toExponential().replace('e+', 'e');
    }
    return size >= 10 ** digits || Number.isInteger(value) ? (Math.round(value) + 0).toLocaleString('en') : `${Number(value.toPrecision(digits))}`;
  }
  if (typeof value === 'boolean') {
    return value ? 'yes' : 'no';
  }
  if (value === null || value === undefined) {
    return '–';
  }
  if (Array.isArray(value)) {
    return value.map(item => format(item, digits)).join(', ') || '–';
  }
  return typeof value === 'object' ? Object.entries(value).map(([key, item]) => `${key} ${format(item, digits)}`).join(', ') : value;
}

/** The index of the last of some ascending numbers that is at most a limit, or -1. */
function lastAtOrBefore(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = numbers[middle] <= limit ? [middle + 1, high] : [low, middle];
  }
  return low - 1;
}

function extent(numbers) {
  return numbers.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/** Draws at the element's own width, so that text keeps its size in any window: once it is in the page, and at each change. */
function whenSized(element, draw) {
  let drawn = 0;
  const check = () => {
    if (element.clientWidth > 0 && element.clientWidth !== drawn) {
      drawn = element.clientWidth;
      draw(drawn);
    }
  };
  queueMicrotask(check);
  new ResizeObserver(() => requestAnimationFrame(check)).observe(element);
}

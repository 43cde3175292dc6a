/* global html, button */
/* exported zoomOn */

const ZOOM = { step: 2, least: 1 / 8, most: 1024 };

/**
 * Lets a view from above be zoomed and dragged. `adjust` takes the view that the page would show to the one that the reader chose.
 * A plain turn of the wheel still scrolls the page.
 */
function zoomOn(picture, cameraNow, focusNow, redraw) {
  let [factor, east, north] = [1, 0, 0];
  const move = (x, y) => { [east, north] = [east + x, north + y]; };
  const zoomAbout = (by, [x, y]) => {
    const { view } = cameraNow();
    const next = Math.min(Math.max(factor * by, ZOOM.least), ZOOM.most);
    move((x - view.x) * (1 - factor / next), (y - view.y) * (1 - factor / next));
    factor = next;
    redraw();
  };
  const aboutRobot = by => () => {
    const camera = cameraNow();
    const [x, y] = camera.at(focusNow());
    zoomAbout(by, x >= 0 && x <= camera.width && y >= 0 && y <= camera.height ? focusNow() : [camera.view.x, camera.view.y]);
  };

  picture.addEventListener('wheel', event => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      const box = picture.getBoundingClientRect();
      const by = Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.3));
      zoomAbout(by, cameraNow().place([event.clientX - box.left, event.clientY - box.top]));
    }
  }, { passive: false });
  let held = null;
  picture.addEventListener('pointerdown', event => { held = event; });
  picture.addEventListener('pointerleave', () => { held = null; });
  picture.addEventListener('pointermove', event => {
    if (held && event.buttons === 1) {
      const { scale } = cameraNow();
      move((held.clientX - event.clientX) / scale, (event.clientY - held.clientY) / scale);
      held = event;
      redraw();
    }
  });

  const control = (name, title, label, action) => button({ class: name, title, 'aria-label': title }, label, action);
  return {
    adjust(view) {
      picture.classList.toggle('zoomed', factor !== 1);
      return { x: view.x + east, y: view.y + north, width: view.width / factor, height: view.height / factor };
    },
    controls: html('div', { class: 'zoom' },
      control('in', 'Zoom in (or Ctrl and the wheel)', '+', aboutRobot(ZOOM.step)),
      control('out', 'Zoom out', '−', aboutRobot(1 / ZOOM.step)),
      control('reset', 'Back to the first view', 'Reset', () => {
        [factor, east, north] = [1, 0, 0];
        redraw();
      })),
  };
}

/* global html, button, format, lastAtOrBefore, drawBlock, section, GAP */
/* exported createPlayer, playerBar, eventSection, searchSection */

/** Times are written to the millisecond. */
const INSTANT = 1e-6;

/** A long run plays faster than life, so that it takes at most this many seconds. */
const LONGEST_PLAYBACK = 40;

const seconds = time => `${Number(time.toFixed(2)).toFixed(2)} s`;
const told = event => `${seconds(event.time)}: ${event.text}`;
const holdsNow = (event, player) => event.time <= player.time + INSTANT && player.time <= event.end + INSTANT;

/** The time that the page shows. It starts at the address's #t=, else at the first event, else at the first search. */
function createPlayer(run) {
  const followers = [];
  const player = {
    start: run.start,
    end: run.end,
    events: run.events,
    time: run.start,
    follow: follower => followers.push(follower),
    latest: track => track.values[lastAtOrBefore(track.times, player.time + INSTANT)],
    seek(time) {
      player.time = Math.min(Math.max(time, run.start), run.end);
      followers.forEach(follower => follower());
    },
  };
  const linked = () => parseFloat(new URLSearchParams(location.hash.slice(1)).get('t'));
  const firstEvent = run.events.map(event => event.time).find(time => time >= run.searches.times[0]);
  queueMicrotask(() => player.seek([linked(), firstEvent, run.searches.times[0], run.start].find(Number.isFinite)));
  addEventListener('hashchange', () => Number.isFinite(linked()) && player.seek(linked()));
  return player;
}

function playButton(player) {
  const rate = Math.max(1, (player.end - player.start) / LONGEST_PLAYBACK);
  let request = null;
  const advance = before => {
    request = requestAnimationFrame(now => {
      player.seek(player.time + rate * Math.max(0, now - before) / 1000);
      return player.time < player.end ? advance(now) : toggle();
    });
  };
  const toggle = () => {
    if (request === null) {
      player.seek(player.time < player.end ? player.time : player.start);
      advance(performance.now());
    } else {
      cancelAnimationFrame(request);
      request = null;
    }
    element.textContent = request === null ? 'Play' : 'Pause';
  };
  const element = button({ id: 'play' }, 'Play', toggle);
  return element;
}

function playerBar(run, player) {
  const slider = html('input', { id: 'time', type: 'range', min: run.start, max: run.end, step: 'any', 'aria-label': 'Time' });
  const [clock, status] = [html('output', { id: 'clock' }), html('p', { id: 'status' })];
  const before = () => run.events.filter(event => event.time < player.time - INSTANT).pop();
  const after = () => run.events.find(event => event.time > player.time + INSTANT);
  const previous = button({ id: 'previous', title: 'The previous intervention' }, '‹ Previous', () => player.seek(before().time));
  const next = button({ id: 'next', title: 'The next intervention' }, 'Next ›', () => player.seek(after().time));
  const percent = length => `${100 * length / (run.end - run.start || 1)}%`;
  const gaps = run.gaps.stretches.map(([time, end]) => ({ kind: 'gap', text: GAP, time, end }));
  const marks = gaps.concat(run.events).map(event => {
    const mark = button({ class: `event ${event.kind}`, title: told(event), tabindex: -1 }, '', () => player.seek(event.time));
    Object.assign(mark.style, { left: percent(event.time - run.start), width: percent(event.end - event.time) });
    return mark;
  });

  slider.addEventListener('input', () => player.seek(slider.valueAsNumber));
  player.follow(() => {
    const [mode, reason] = player.latest(run.statuses) || ['waiting', ''];
    [slider.value, clock.textContent, previous.disabled, next.disabled] = [player.time, seconds(player.time), !before(), !after()];
    const current = run.events.filter(event => holdsNow(event, player)).pop();
    status.replaceChildren(html('b', { class: `mode ${mode}` }, mode), current && current.kind !== 'fallback' ? `since ${told(current)}` : reason);
    status.title = reason;
  });
  return html('nav', { class: 'player' },
    html('div', { class: 'buttons' }, playButton(player), run.events.length > 0 && [previous, next]),
    html('div', { class: 'timeline' }, html('div', { class: 'marks' }, marks), slider), clock, status);
}

function eventSection(run, player) {
  const rows = run.events.map(event => button({}, [
    html('time', {}, seconds(event.time)),
    html('i', { class: `event ${event.kind}` }),
    html('span', {}, event.text),
    html('small', {}, event.end > event.time && `for ${seconds(event.end - event.time)}`)], () => player.seek(event.time)));
  player.follow(() => run.events.forEach((event, index) => rows[index].classList.toggle('chosen', holdsNow(event, player))));
  const note = run.unlisted > 0 ? `${format(run.unlisted)} more are not listed.` : '';
  return rows.length > 0 && section('Interventions', note, html('div', { class: 'card events' }, rows));
}

/** The paper's views of the latest search that the report kept. */
function searchSection(run, player) {
  const [blocks, note] = [html('div', { class: 'blocks' }), html('p', { class: 'note', id: 'search' })];
  let shown = -1;
  player.follow(() => {
    const index = Math.max(0, lastAtOrBefore(run.searches.times, player.time + INSTANT));
    if (index !== shown && index < run.searches.values.length) {
      shown = index;
      const search = run.searches.values[index];
      note.textContent = `At ${seconds(run.searches.times[index])}: ${search.note}`;
      blocks.replaceChildren(...search.blocks.map(block => drawBlock(block, player)));
    }
  });
  return run.searches.values.length > 0 && section('Inside the search', '', note, blocks);
}

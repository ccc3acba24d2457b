import { fill, h } from '../core/dom.js';
import { formatTime } from '../core/format.js';
import { icon } from '../parts/icons.js';

const TICK_MS = 1000;

/** The account's time. A real-time clock runs on between refreshes. */
export function clockFace(workspace) {
  const [time, mode] = [h('time.strong'), h('span.muted.small')];
  let readAt;

  function show() {
    const { now, time_zone, real_time } = workspace.account;
    fill(time, formatTime(Date.parse(now) + (real_time ? Date.now() - readAt : 0), time_zone));
    fill(mode, `${time_zone} · ${real_time ? 'real time' : 'frozen'}`);
  }

  function synchronize() {
    if (workspace.outage) return;
    readAt = Date.now();
    show();
  }

  synchronize();
  workspace.onRefresh(synchronize);
  const ticker = setInterval(() => {
    if (!time.isConnected) clearInterval(ticker);
    else if (workspace.account.real_time) show();
  }, TICK_MS);
  return h('div.clock-face', icon('clock'), h('div', time, mode));
}

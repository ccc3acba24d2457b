import { create } from 'xmlbuilder2';
import { twoDigits } from '../../values/day.js';
import { formatMoney, type Cents } from '../../values/money.js';

export interface MonthlyRevenue {
  /** `YYYY-MM` */
  month: string;
  before: Cents;
  after: Cents;
}

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [920, 260, 76, 12, 28];

/** Every month from the first with a payment to the last, gaps included. */
export function monthsIn(revenueByMonth: Map<number, Omit<MonthlyRevenue, 'month'>>): MonthlyRevenue[] {
  const [first, last] = [Math.min(...revenueByMonth.keys()), Math.max(...revenueByMonth.keys())];
  return Array.from({ length: revenueByMonth.size === 0 ? 0 : last - first + 1 }, (_, index) => ({
    month: `${Math.floor((first + index) / 12)}-${twoDigits(((first + index) % 12) + 1)}`,
    ...(revenueByMonth.get(first + index) ?? { before: 0, after: 0 }),
  }));
}

/** A round step in cents that covers the peak in at most five. */
function gridStep(peak: Cents): Cents {
  const magnitude = 10 ** Math.max(2, Math.floor(Math.log10(peak / 5)));
  return [1, 2, 5].map((factor) => factor * magnitude).find((step) => step * 5 >= peak) ?? 10 * magnitude;
}

/** Paired bars as inline SVG. The report's style sheet colours them. */
export function revenueChart(months: MonthlyRevenue[]): string {
  const peak = Math.max(1, ...months.flatMap(({ before, after }) => [before, after]));
  const step = gridStep(peak);
  const ceiling = Math.ceil(peak / step) * step;
  const yOf = (amount: Cents) => TOP + (HEIGHT - TOP - BOTTOM) * (1 - amount / ceiling);
  const slot = (WIDTH - LEFT) / months.length;
  const bar = Math.min(slot * 0.38, 36);
  const at = (value: number) => value.toFixed(1);

  const label = 'Monthly revenue before and after the migration';
  const svg = create().ele('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label });
  for (let amount = 0; amount <= ceiling; amount += step) {
    svg.ele('line', { x1: LEFT, x2: WIDTH, y1: at(yOf(amount)), y2: at(yOf(amount)) });
    svg
      .ele('text', { x: LEFT - 8, y: at(yOf(amount) + 4), 'text-anchor': 'end' })
      .txt((amount / 100).toLocaleString('en-US'));
  }
  months.forEach((revenue, index) => {
    const middle = LEFT + slot * (index + 0.5);
    for (const [side, x] of [
      ['before', middle - bar],
      ['after', middle],
    ] as const) {
      const shape = {
        class: side,
        x: at(x),
        y: at(yOf(revenue[side])),
        width: at(bar),
        height: at(yOf(0) - yOf(revenue[side])),
      };
      svg
        .ele('rect', shape)
        .ele('title')
        .txt(`${revenue.month}, ${side}: ${formatMoney(revenue[side])}`);
    }
    const hasRoom = index % Math.ceil(months.length / 10) === 0 && middle < WIDTH - 28;
    if (hasRoom) svg.ele('text', { x: at(middle), y: HEIGHT - 8, 'text-anchor': 'middle' }).txt(revenue.month);
  });
  return svg.end({ headless: true });
}

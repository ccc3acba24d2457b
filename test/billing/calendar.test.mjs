import { expect } from 'chai';
import fc from 'fast-check';
import { countDatesFrom, dateOnOrAfter, datesFrom } from '../../dist/src/billing/schedule.js';

const DAY_MS = 86_400_000;
const day = (text) => Date.parse(text) / DAY_MS;
const dateOf = (number) => new Date(number * DAY_MS);
const isLastOfMonth = (number) => dateOf(number + 1).getUTCDate() === 1;

/** Whether a day is the given day of its month, or the last of a month that is too short for it. */
function standsFor(number, wanted) {
  const date = dateOf(number).getUTCDate();
  return date === wanted || (date < wanted && isLastOfMonth(number));
}

/** Walks the calendar a day at a time, and shares no arithmetic with the engine. */
function naiveDates({ interval_unit, interval_delay, start, end, days }) {
  const dates = [];
  for (let number = start, months = 0; number <= end; months += isLastOfMonth(number++) ? 1 : 0) {
    const isDue = {
      DAY: () => (number - start) % interval_delay === 0,
      WEEK: () =>
        days?.includes(String(dateOf(number).getUTCDay() || 7)) ?? (number - start) % (7 * interval_delay) === 0,
      MONTH: () =>
        days?.some((listed) => standsFor(number, listed === 'LAST' ? 32 : Number(listed))) ??
        (months % interval_delay === 0 && standsFor(number, dateOf(start).getUTCDate())),
    }[interval_unit];
    if (isDue()) dates.push(number);
  }
  return dates;
}

/** Month ends and leap days come up far more often than by chance. 2100 is no leap year. */
const starts = fc
  .tuple(
    fc.constantFrom(1968, 2000, 2027, 2028, 2099),
    fc.nat(11),
    fc.oneof(fc.integer({ min: -3, max: 1 }), fc.nat(27)),
  )
  .map(([year, month, date]) => Date.UTC(year, month, date) / DAY_MS);

const listOf = (...days) => fc.uniqueArray(fc.constantFrom(...days), { minLength: 1, maxLength: 4 });
const rhythm = (interval_unit, interval_delay, days = fc.constant(null)) =>
  fc.record({ interval_unit: fc.constant(interval_unit), interval_delay, days });

const rhythms = fc.oneof(
  rhythm('DAY', fc.integer({ min: 1, max: 400 })),
  rhythm('WEEK', fc.integer({ min: 1, max: 10 })),
  rhythm('MONTH', fc.integer({ min: 1, max: 13 })),
  rhythm('WEEK', fc.constant(1), listOf(...'1234567')),
  rhythm('MONTH', fc.constant(1), listOf('1', '15', '28', '29', '30', '31', 'LAST')),
);

const schedules = fc
  .tuple(rhythms, starts, fc.integer({ min: -2, max: 1500 }))
  .map(([rhythm, start, length]) => ({ ...rhythm, start, end: start + length }));

const offsets = fc.integer({ min: -40, max: 800 });

describe('The calendar', () => {
  const forAnySchedule = (check) =>
    fc.assert(
      fc.property(schedules, offsets, (schedule, offset) => {
        const from = schedule.start + offset;
        check(
          schedule,
          from,
          naiveDates(schedule).filter((date) => date >= from),
        );
      }),
      { numRuns: 500 },
    );

  it('gives the dates that a walk through the days finds', () => {
    forAnySchedule((schedule, from, expected) => expect([...datesFrom(schedule, from)]).to.deep.equal(expected));
  });

  it('counts them without visiting them', () => {
    forAnySchedule((schedule, from, expected) => expect(countDatesFrom(schedule, from)).to.equal(expected.length));
  });

  it('counts an endless schedule up to the end of 9999', () => {
    const endless = (interval_unit, days) => ({
      interval_unit,
      interval_delay: 1,
      start: day('2000-01-01'),
      end: null,
      days,
    });
    expect(countDatesFrom(endless('WEEK', [...'1234567']), 0)).to.equal(20 * 146_097);
    expect(countDatesFrom(endless('MONTH', null), 0)).to.equal(8000 * 12);
    expect(countDatesFrom(endless('MONTH', ['31', 'LAST']), 0)).to.equal(8000 * 12);
  });

  it('comes back to 29 February in each leap year', () => {
    const yearly = { interval_unit: 'MONTH', interval_delay: 12, start: day('2092-02-29'), end: null, days: null };
    const dates = [2093, 2096, 2100, 2104].map((year) => dateOnOrAfter(yearly, day(`${year}-01-01`)));
    expect(dates).to.deep.equal(['2093-02-28', '2096-02-29', '2100-02-28', '2104-02-29'].map(day));
  });
});

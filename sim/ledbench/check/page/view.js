// The stretch of time in view, and its pixels. Times are picoseconds from the first sample.

const $ = (id) => document.getElementById(id);
const report = JSON.parse($("data").textContent);
const start = BigInt(report.start);
const GUTTER = 104;
// In a capture of hours a time is rounded, and a pixel stays wider than the rounding.
const narrowest = 1000 * Math.max(report.duration * Number.EPSILON, 1);
const whole = Math.max(report.duration, narrowest);
const view = { from: report.since, span: Math.max(whole - report.since, narrowest), width: 0 };

const xOf = (t) => GUTTER + ((t - view.from) / view.span) * (view.width - GUTTER);
const timeAt = (x) => view.from + ((x - GUTTER) / (view.width - GUTTER)) * view.span;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// How many of these sorted times pass a test that the early ones pass.
function countEarly(times, isEarly) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isEarly(times[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

const countBefore = (times, t) => countEarly(times, (time) => time < t);
const countUpTo = (times, t) => countEarly(times, (time) => time <= t);
// The entry that holds at t.
const indexAt = (times, t) => Math.max(countUpTo(times, t) - 1, 0);

// The stretches in view, each with the entries first..last that hold there: several in a busy pixel.
// Each begins with the entry on which the one before ended, so that none falls between two.
function stretches(times, left = GUTTER) {
  const found = [];
  for (let x = left, first = indexAt(times, timeAt(left)); x < view.width; ) {
    const last = indexAt(times, timeAt(x + 1));
    const next = Math.floor(xOf(times[first + 1] ?? Infinity));
    const end = last > first ? x + 1 : clamp(next, x + 1, view.width);
    found.push({ x, length: end - x, first, last });
    [x, first] = [end, last];
  }
  return found;
}

// The file's own time, with the decimals that a step of this size needs.
function formatTime(t, step) {
  const ends = [view.from, view.from + view.span].map((end) => Math.abs(Number(start) + end));
  const units = [[12, "s"], [9, "ms"], [6, "us"]];
  const [digits, unit] = units.find(([n]) => Math.max(...ends) >= 10 ** n) ?? [3, "ns"];
  const decimals = clamp(Math.ceil(digits - Math.log10(step) - 1e-9), 0, digits);
  const ps = start + BigInt(Math.round(t));
  const last = 10n ** BigInt(digits - decimals);
  const figures = `${((ps < 0 ? -ps : ps) + last / 2n) / last}`.padStart(decimals + 1, "0");
  const number = decimals ? `${figures.slice(0, -decimals)}.${figures.slice(-decimals)}` : figures;
  return `${ps < 0 ? "-" : ""}${number} ${unit}`;
}

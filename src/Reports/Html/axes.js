// An axis is { low, high, log }. A logarithmic one holds the logarithms.

const MARGIN = 0.05;

/** A range narrower than this share of its size is rounding, and is drawn as one value. */
const NARROWEST = 1e-13;

/** It stays unknown through any sum, and is not finite. */
const UNKNOWN = 0 / 0;

/** Where a value lies on an axis, if it is known and has a logarithm where it needs one. */
const onAxis = (value, log) => (typeof value !== "number" || (log && value <= 0) ? UNKNOWN : log ? Math.log10(value) : value);

const valueAt = (axis, place) => (axis.log ? 10 ** place : place);

function limits(values) {
  const finite = values.filter(Number.isFinite);
  return finite.length ? [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))] : [0, 0];
}

function covering(values, log = false) {
  const [low, high] = limits(values.map(value => onAxis(value, log))), size = Math.max(-low, high);
  const margin = high - low > NARROWEST * size ? MARGIN * (high - low) : 0.1 * size || 1;
  return { low: low - margin, high: high + margin, log };
}

/** Enough digits to tell a value from those a step away. */
const digitsFor = (value, step) => Math.min(15, Math.max(1, Math.floor(Math.log10(Math.abs(value) || 1)) - Math.floor(Math.log10(step)) + 1));

/** About so many round values, as [place, text]. */
function ticks(axis, count) {
  const width = axis.high - axis.low;
  const multiples = (step, low, high) =>
    Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, k) => (Math.ceil(low / step) + k) * step);
  if (axis.log && width > 1) {
    const powers = multiples(Math.ceil(width / count), axis.low - 1, axis.high);
    return powers.flatMap(power => (3 * width < count ? [1, 2, 5] : [1]).map(digit => digit * 10 ** power))
      .map(value => [Math.log10(value), written(value, 1)])
      .filter(([place]) => place >= axis.low && place <= axis.high);
  }
  const [low, high] = [valueAt(axis, axis.low), valueAt(axis, axis.high)];
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(digit => digit * power >= 0.7 * rough);
  return multiples(step, low, high).map(value => [onAxis(value, axis.log), written(value, digitsFor(value, step))]);
}

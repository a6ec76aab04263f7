// Reads the columns that packing.py writes, into typed arrays.

function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = characters.charCodeAt(n);
  return bytes;
}

async function unpackBytes({ size, zlib }) {
  const pieces = zlib.values();
  const packed = new ReadableStream({
    pull(stream) {
      const { done, value } = pieces.next();
      if (done) stream.close();
      else stream.enqueue(fromBase64(value));
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream("deflate")).getReader();
  const bytes = new Uint8Array(size);
  for (let filled = 0; filled < size; ) {
    const { value } = await reader.read();
    bytes.set(value, filled);
    filled += value.length;
  }
  return bytes;
}

async function unpackNumbers(column) {
  const bytes = await unpackBytes(column);
  const numbers = new Uint32Array(column.count);
  for (let n = 0, at = 0; n < numbers.length; n++) {
    for (let shift = 0, more = true; more; shift += 7) {
      numbers[n] |= (bytes[at] & 0x7f) << shift;
      more = bytes[at++] > 0x7f;
    }
  }
  return numbers;
}

// The sum is kept exact, in two halves. Past 2^53, each number is rounded once and no error adds up.
async function unpackSteps(column) {
  const bytes = await unpackBytes(column);
  const sums = new Float64Array(column.count);
  const HALF = 2 ** 28;
  let [low, high] = [0, 0];
  for (let n = 0, at = 0; n < sums.length; n++) {
    for (let weight = 1, more = true; more; weight *= 0x80) {
      if (weight < HALF) low += (bytes[at] & 0x7f) * weight;
      else high += (bytes[at] & 0x7f) * (weight / HALF);
      more = bytes[at++] > 0x7f;
    }
    if (low >= HALF) [low, high] = [low - HALF, high + 1];
    if (high >= 2 ** 63 / HALF) high -= 2 ** 64 / HALF;
    sums[n] = high * HALF + low;
  }
  return sums;
}

async function unpackPin({ name, t, level }) {
  return { name, t: await unpackSteps(t), level: await unpackBytes(level) };
}

// Entry n is at t[n] and says text(n).
async function unpackEvents(table) {
  const [t, row] = [await unpackSteps(table.t), await unpackNumbers(table.row)];
  const [bytes, ends] = [await unpackBytes(table.bytes), await unpackSteps(table.ends)];
  const decoder = new TextDecoder();
  return { t, text: (n) => decoder.decode(bytes.subarray(ends[row[n] - 1] ?? 0, ends[row[n]])) };
}

// The state from t[n] on is word(n, 0), word(n, 1) and so on. A word holds `perWord` channels, and
// ua() takes one out. Of two words, lower() and higher() give each channel's lower and higher.
async function unpackCurrents(table) {
  const [t, row] = [await unpackSteps(table.t), await unpackNumbers(table.row)];
  const words = new Uint32Array((await unpackBytes(table.bytes)).buffer);
  const perRow = words.length / table.ends.count;
  const states = { t, word: (n, place) => words[row[n] * perRow + place] };
  if (table.litUa === null) {
    const highestUa = words.reduce((a, b) => Math.max(a, b));
    return { ...states, perWord: 1, highestUa, ua: (word) => word, lower: Math.min, higher: Math.max };
  }
  return {
    ...states,
    perWord: 32,
    highestUa: table.litUa,
    ua: (word, channel) => ((word >>> channel % 32) & 1) * table.litUa,
    lower: (a, b) => a & b,
    higher: (a, b) => a | b,
  };
}

async function unpackTraffic(report) {
  return {
    pins: await Promise.all(report.pins.map(unpackPin)),
    commands: await unpackEvents(report.commands),
    violations: await unpackEvents(report.violations),
    doubts: await unpackEvents(report.doubts),
    advice: await unpackEvents(report.advice),
    currents: await unpackCurrents(report.currents),
  };
}

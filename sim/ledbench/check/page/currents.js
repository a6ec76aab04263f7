// The lane of all the LEDs. A pixel shows the least and the most that a channel draws in it.

const [LEDS_HEIGHT, NAMED_HEIGHT, FAN] = [512, 14, 16];
const pixelOf = (...rgb) => new Uint32Array(Uint8Array.of(...rgb, 255).buffer)[0];
const [STEADY, CHANGING] = [pixelOf(0xf4, 0xbf, 0x4f), pixelOf(0xc9, 0x82, 0x12)];

// Gives a function that combines values first..last in a few steps, however many they are: each
// floor of a pyramid combines FAN values of the floor below.
function pyramid(count, valueAt, combine) {
  const floors = [valueAt];
  for (; count > FAN; count = Math.floor(count / FAN)) {
    const below = floors.at(-1);
    const floor = new Uint32Array(Math.floor(count / FAN));
    for (let n = 0; n < floor.length; n++) {
      let value = below(n * FAN);
      for (let k = 1; k < FAN; k++) value = combine(value, below(n * FAN + k));
      floor[n] = value;
    }
    floors.push((n) => floor[n]);
  }
  return (first, last) => {
    let value = valueAt(first);
    for (let up = 0, low = first + 1, end = last + 1; low < end; up++, low /= FAN, end /= FAN) {
      while (low < end && low % FAN) value = combine(value, floors[up](low++));
      while (low < end && end % FAN) value = combine(value, floors[up](--end));
    }
    return value;
  };
}

// A long chain does not fit: `hidden` pixels of it are reached by scrolling.
function currentsLane(names, { t, word, perWord, highestUa, ua, lower, higher }) {
  const rowHeight = clamp(Math.floor(LEDS_HEIGHT / names.length), 2, 26);
  const rows = Math.min(names.length, Math.floor(LEDS_HEIGHT / rowHeight));
  const tallest = rowHeight > 4 ? rowHeight - 3 : rowHeight;
  const barOf = (value) => value && Math.max(Math.round((tallest * value) / highestUa), 1);
  const firstChannel = () => clamp(Math.round($("frame").scrollTop / rowHeight), 0, names.length - rows);
  const sheet = document.createElement("canvas");

  // Only the words that are scrolled to get their pyramids.
  const pyramids = [];
  function extremes(place, inView) {
    pyramids[place] ??= [lower, higher].map((combine) => pyramid(t.length, (n) => word(n, place), combine));
    return pyramids[place].map((over) => Uint32Array.from(inView, ({ first, last }) => over(first, last)));
  }

  // Calls back with each run of pixels in which the channel's least and most stay the same.
  function eachRun(inView, [least, most], channel, visit) {
    for (let n = 0; n < inView.length; ) {
      const [x, low, high] = [inView[n].x, ua(least[n], channel), ua(most[n], channel)];
      do n++;
      while (n < inView.length && ua(least[n], channel) === low && ua(most[n], channel) === high);
      if (high) visit(x, inView[n]?.x ?? view.width, low, high);
    }
  }

  return {
    height: rows * rowHeight,
    hidden: (names.length - rows) * rowHeight,
    // A chain has too many bars for a fillRect each, so they are set as pixels.
    draw(top) {
      const { width } = view;
      const inView = stretches(t, clamp(Math.floor(xOf(report.since)), GUTTER, width));
      const image = new ImageData(width, this.height);
      const pixels = new Uint32Array(image.data.buffer);
      const [words, labels] = [[], []];
      for (let row = 0, channel = firstChannel(); row < rows; row++, channel++) {
        const [place, y] = [Math.floor(channel / perWord), top + row * rowHeight];
        if (rowHeight >= NAMED_HEIGHT || channel % 16 === 0) drawName(`LED ${names[channel]}`, y, rowHeight);
        eachRun(inView, (words[place] ??= extremes(place, inView)), channel, (x, end, low, high) => {
          for (let up = barOf(high), steady = barOf(low); up > 0; up--) {
            const line = ((row + 1) * rowHeight - up) * width;
            const colour = up > steady ? CHANGING : STEADY;
            for (let at = line + x; at < line + end; at++) pixels[at] = colour;
          }
          if (low === high && rowHeight >= NAMED_HEIGHT) {
            labels.push([`${high / 1000} mA`, INK, x + 4, y + rowHeight / 2, end - x - 6]);
          }
        });
      }
      [sheet.width, sheet.height] = [image.width, image.height];
      sheet.getContext("2d").putImageData(image, 0, 0);
      pen.drawImage(sheet, 0, top);
      for (const text of labels) label(...text);
    },
    describe(time, y) {
      if (time < report.since) return "before --from";
      const channel = firstChannel() + clamp(Math.floor(y / rowHeight), 0, rows - 1);
      const value = ua(word(indexAt(t, time), Math.floor(channel / perWord)), channel);
      return `LED ${names[channel]}: ${value / 1000} mA`;
    },
  };
}

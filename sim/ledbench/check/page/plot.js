// The lanes, under one time axis.

const AXIS = 24;

function drawAxis(height) {
  const least = (view.span * 130) / (view.width - GUTTER);
  const decade = Math.max(Math.round(10 ** Math.floor(Math.log10(least))), 1);
  const step = [1, 2, 5, 10].map((n) => n * decade).find((candidate) => candidate >= least);
  const phase = Number(start % BigInt(step));
  const first = Math.ceil((phase + view.from) / step) * step - phase;
  for (let n = 0; n * step < view.span; n++) {
    const t = first + n * step;
    box(FAINT, Math.floor(xOf(t)), 0, 1, height);
    if (t >= view.from) label(formatTime(t, step), INK, xOf(t) + 4, AXIS / 2, 126);
  }
}

function newPlot({ pins, commands, violations, doubts, advice, currents }) {
  const leds = currentsLane(report.channels, currents);
  const lanes = [
    ...pins.map(pinLane),
    eventLane("commands", commands, INK),
    eventLane("violations", violations, RED),
    ...(doubts.t.length ? [eventLane("cannot tell", doubts, AMBER)] : []),
    ...(advice.t.length ? [eventLane("advice", advice, VIOLET)] : []),
    leds,
  ];
  let height = AXIS;
  for (const lane of lanes) [lane.top, height] = [height, height + lane.height];
  canvas.style.height = $("frame").style.height = `${height}px`;
  $("scrolled").style.height = `${height + leds.hidden}px`;
  $("more-leds").hidden = !leds.hidden;

  return {
    draw() {
      view.width = Math.max(canvas.clientWidth, 2 * GUTTER);
      [canvas.width, canvas.height] = [view.width * devicePixelRatio, height * devicePixelRatio];
      pen.scale(devicePixelRatio, devicePixelRatio);
      [pen.font, pen.textBaseline] = ["12px system-ui, sans-serif", "middle"];
      pen.imageSmoothingEnabled = false;
      drawAxis(height);
      for (const lane of lanes) lane.draw(lane.top);
      const ends = [view.from, view.from + view.span].map((t) => formatTime(t, view.span / 1000));
      $("window").textContent = `Showing ${ends.join(" to ")}.`;
    },
    // What is at this point of the canvas, if anything.
    describe(x, y) {
      const lane = lanes.findLast(({ top }) => top <= y);
      if (!lane || x < GUTTER) return "";
      return `${formatTime(timeAt(x), view.span / view.width)}\n${lane.describe(timeAt(x), y - lane.top)}`;
    },
  };
}

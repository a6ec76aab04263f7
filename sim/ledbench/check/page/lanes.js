// A lane has a height, draws itself at `top`, and describes a point in it. It is drawn a pixel
// column at a time, so a frame costs the same at any zoom.

const canvas = $("plot");
const pen = canvas.getContext("2d");
const [INK, FAINT, BLUE, RED] = ["#1c2430", "#e6e9ee", "#1a5fb4", "#b3261e"];
const [AMBER, VIOLET] = ["#8a5a00", "#6b3fa0"];
const UNKNOWN = 2;

function box(colour, ...rectangle) {
  pen.fillStyle = colour;
  pen.fillRect(...rectangle);
}

// Text cut to the room that it has.
function label(text, colour, x, y, room) {
  if (!text || room < text.slice(0, 5).length * 3) return;
  const fits = Math.floor((text.length * room) / pen.measureText(text).width);
  if (fits < Math.min(text.length, 5)) return;
  pen.fillStyle = colour;
  pen.fillText(fits >= text.length ? text : `${text.slice(0, fits - 2)}\u2026`, x, y, room);
}

function drawName(name, top, height) {
  box(FAINT, 0, top, view.width, 1);
  label(name, INK, 6, top + Math.max(height / 2, 8), GUTTER - 10);
}

function pinLane({ name, t, level }) {
  const unknowns = [];
  for (let n = -1; (n = level.indexOf(UNKNOWN, n + 1)) >= 0; ) unknowns.push(n);
  return {
    height: 44,
    draw(top) {
      drawName(name, top, this.height);
      for (const { x, length, first, last } of stretches(t)) {
        if (countUpTo(unknowns, last) > countBefore(unknowns, first)) box(RED, x, top + 8, length, 28);
        else if (last > first) box(BLUE, x, top + 8, 1, 28);
        else box(BLUE, x, top + (level[last] ? 8 : 34), length, 2);
      }
    },
    describe: (time) => `${name} = ${["0", "1", "X or Z"][level[indexAt(t, time)]]}`,
  };
}

function eventLane(name, { t, text }, colour) {
  return {
    height: 26,
    draw(top) {
      drawName(name, top, this.height);
      for (let n = countBefore(t, view.from); n < t.length; ) {
        const x = Math.floor(xOf(t[n]));
        if (x > view.width) break;
        const next = Math.max(countUpTo(t, timeAt(x + 1)), n + 1);
        box(colour, x - 1, top + 3, 2, 20);
        const room = Math.min(xOf(t[next] ?? Infinity), view.width) - x - 9;
        if (room > 0) label(text(n), colour, x + 5, top + 13, room);
        n = next;
      }
    },
    // The last few of the last instant, up to a little right of the pointer.
    describe(time) {
      const end = countUpTo(t, timeAt(xOf(time) + 4));
      const first = Math.max(countBefore(t, t[end - 1]), end - 5);
      return Array.from({ length: end - first }, (_, n) => text(first + n)).join("\n");
    },
  };
}

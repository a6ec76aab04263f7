// Opens the report, and moves the view by pointer, wheel, keys and buttons.

// Laying out the list of commands takes longer than a frame, so it waits until the view rests.
const REST_MS = 120;
let traffic, plot, nextFrame, nextList;

function redraw() {
  cancelAnimationFrame(nextFrame);
  nextFrame = requestAnimationFrame(plot.draw);
  clearTimeout(nextList);
  nextList = setTimeout(listCommands, REST_MS, traffic.commands);
}

function show(from, span) {
  view.span = clamp(span, narrowest, whole);
  view.from = clamp(from, 0, whole - view.span);
  redraw();
}

function zoom(factor, about = view.from + view.span / 2) {
  const span = clamp(view.span * factor, narrowest, whole);
  show(about - ((about - view.from) * span) / view.span, span);
}

const pan = (fraction) => show(view.from + view.span * fraction, view.span);

let visited = -Infinity;
function visit(t, span) {
  visited = t;
  show(t - span * 0.4, span);
}

function goTo(finding) {
  visit(finding.t, Math.max(finding.span * 5, 1e5, finding.span ? 0 : whole / 50));
  canvas.scrollIntoView({ block: "nearest" });
}

// From the fault last visited, or if the view has left that, from the view.
function stepFault(direction) {
  const times = [traffic.violations.t, traffic.advice.t, traffic.doubts.t].find((t) => t.length);
  let n = countBefore(times, view.from) - (direction < 0);
  if (visited >= view.from && visited <= view.from + view.span) {
    n = direction > 0 ? countUpTo(times, visited) : countBefore(times, visited) - 1;
  }
  visit(times[clamp(n, 0, times.length - 1)], Math.min(view.span, whole / 4));
}

function showTip(event) {
  const tip = $("tip");
  tip.textContent = plot.describe(event.offsetX, event.offsetY);
  tip.hidden = !tip.textContent;
  tip.style.left = `${clamp(event.clientX + 12, 0, Math.max(innerWidth - 320, 0))}px`;
  tip.style.top = `${event.clientY + 16}px`;
}

function followPointer() {
  let dragX = null;
  canvas.onpointerdown = (event) => {
    dragX = event.clientX;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onlostpointercapture = () => (dragX = null);
  canvas.onpointerleave = () => ($("tip").hidden = true);
  canvas.onpointermove = (event) => {
    if (dragX === null) return showTip(event);
    $("tip").hidden = true;
    pan((dragX - event.clientX) / (view.width - GUTTER));
    dragX = event.clientX;
  };
  const turnWheel = (event) => {
    // Over the names, the wheel scrolls as usual.
    if (event.offsetX < GUTTER) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / view.width);
    else zoom(2 ** clamp(event.deltaY / 200, -1, 1), timeAt(event.offsetX));
    showTip(event);
  };
  canvas.addEventListener("wheel", turnWheel, { passive: false });
}

function followButtonsAndKeys() {
  $("zoom-in").onclick = () => zoom(0.5);
  $("zoom-out").onclick = () => zoom(2);
  $("fit").onclick = () => show(0, whole);
  $("previous").onclick = () => stepFault(-1);
  $("next").onclick = () => stepFault(1);
  $("previous").disabled = $("next").disabled = !report.faults.length && !report.causes.length;
  const keys = {
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    ArrowLeft: () => pan(-0.2),
    ArrowRight: () => pan(0.2),
  };
  onkeydown = (event) => {
    if (!(event.ctrlKey || event.metaKey || event.altKey)) keys[event.key]?.();
  };
}

async function openReport() {
  writeHeading();
  listFindings(goTo);
  traffic = await unpackTraffic(report);
  plot = newPlot(traffic);
  listCommands(traffic.commands);
  plot.draw();
  followPointer();
  followButtonsAndKeys();
  onresize = $("frame").onscroll = redraw;
}

const opened = openReport().catch((error) => {
  $("window").textContent = `This browser cannot draw the plot: ${error.message}`;
});
